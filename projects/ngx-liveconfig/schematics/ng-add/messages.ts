import { posix } from 'node:path';
import { providerCode, Wiring } from './add-provider';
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
    `Show {{ value() }} in its template, run ng serve, and edit ${configPath.slice(1)}.`,
    'Replace that file on your host to change the app without a release.',
  ].join('\n');
}

function indent(lines: readonly string[]): string {
  return lines.map((line) => (line ? `  ${line}\n` : '\n')).join('');
}
