import { posix } from 'node:path';
import { providerCode, Wiring } from './add-provider';
import { ConfigFile } from './config-file';
import { KeysFile, STARTER_SYMBOL } from './keys-file';

/** The provider with its imports, for a file beside the keys. */
export function providerLines(wiring: Wiring): string {
  const imports = new Map<string, string[]>();
  const code = providerCode(wiring, posix.dirname(wiring.keys.path), (symbol, module) => {
    imports.set(module, [...(imports.get(module) ?? []), symbol].sort());
    return symbol;
  });
  const lines = [...imports].map(
    ([from, names]) => `import { ${names.join(', ')} } from '${from}';`,
  );
  return indent([...lines, '', `${code},`]);
}

export function manualSetUp(): string {
  const keys = { path: '/config-keys.ts', symbol: STARTER_SYMBOL };
  return [
    'There is no angular.json, so nothing was changed. To set an app up:\n',
    '1. Declare keys in config-keys.ts:\n',
    indent([
      "import { stringKey } from 'ngx-liveconfig';",
      '',
      `export const ${keys.symbol} = { welcomeMessage: stringKey('welcome_message', 'Hello') };`,
    ]),
    '2. Add this to the root providers:\n',
    providerLines({ keys, url: 'config.json', hasServer: false }),
    '3. Serve a config.json, such as { "welcome_message": "Hello from the remote config" }.',
    '   Keep it out of what you deploy, or each deploy copies it over the live one.',
    '4. Add "allowedCommonJsDependencies": ["localforage"] to the build options.',
  ].join('\n');
}

export function nextSteps({ path, symbol, isNew }: KeysFile, configPath: string): string {
  return [
    `Next, read a key of ${path.slice(1)} in a component:\n`,
    indent([
      "import { injectConfig } from 'ngx-liveconfig';",
      `import { ${symbol} } from './${posix.basename(path, '.ts')}';`,
      '',
      `protected readonly value = injectConfig(${symbol}.${isNew ? 'welcomeMessage' : 'yourKey'});`,
    ]),
    `Show {{ value() }} in its template, run ng serve, and edit ${configPath.slice(1)}.\n`,
  ].join('\n');
}

export function goingLive({ path, url }: ConfigFile, hasServer: boolean): string {
  return [
    'Only ng serve serves that file. ng build leaves it out, so that a deploy never overwrites the',
    'live config. A deployed app runs on the defaults of its keys until you publish one:\n',
    indent([`npx liveconfig publish ${path.slice(1)} --to FOLDER`]),
    'Choose a folder or an s3:// bucket that deploys neither replace nor empty. Have your host serve',
    `its config.json as the app's ${url}, or give httpSource() its address.`,
    ...(hasServer
      ? ['Prerendered pages show the defaults unless the build can reach that address.']
      : []),
  ].join('\n');
}

export function deployWarning(path: string): string {
  return [
    `${path.slice(1)} is among the build's assets, so each deploy overwrites the live config with it`,
    'and undoes what was changed there, such as a feature that was turned off. To prevent that, move',
    'it out of the assets of the builds that you deploy, and publish it with "npx liveconfig publish"',
    'to a place that deploys neither replace nor empty.',
  ].join('\n');
}

function indent(lines: readonly string[]): string {
  return lines.map((line) => (line ? `  ${line}\n` : '\n')).join('');
}
