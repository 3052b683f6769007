import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { createWorkspace } from './schematic-workspace.mjs';

const APP_CONFIG = 'src/app/app.config.ts';
const KEYS = 'src/app/config-keys.ts';
const CONFIG = 'remote-config/config.json';
const ASSET = 'public/config.json';
const PROJECT = 'liveconfig.json';
const OWN_KEYS = "import { booleanKey } from 'ngx-liveconfig'; export const configKeys = {};";
const PROVIDER =
  "provideRemoteConfig({ source: httpSource('config.json'), keys }, withPersistence())";
const OWN_PROVIDER = `import { httpSource, provideRemoteConfig as provide } from 'ngx-liveconfig';
export const own = provide({ source: httpSource('/flags') });`;

function includes(text, ...parts) {
  for (const part of parts) assert.ok(text.includes(part), `"${part}" is not in:\n${text}`);
}

/** Runs `ng add`, and then again to see that nothing more is written. */
async function addTwice(app, options) {
  const first = await app.ngAdd(options);
  assert.deepEqual((await app.ngAdd(options)).written, []);
  return first;
}

describe('the provider', () => {
  it('comes with keys, a config, the allow list and the next step', async () => {
    const app = await createWorkspace();
    const { written, info, warn } = await addTwice(app);
    assert.deepEqual(written, ['angular.json', PROJECT, CONFIG, APP_CONFIG, KEYS]);
    includes(app.read(APP_CONFIG), PROVIDER, "import { keys } from './config-keys';");
    includes(app.read(KEYS), `stringKey('${Object.keys(JSON.parse(app.read(CONFIG)))}'`);
    assert.deepEqual(app.build().options.allowedCommonJsDependencies, ['localforage']);
    assert.equal(app.build().options.assets.length, 1);
    includes(info, 'injectConfig(keys.welcomeMessage)', CONFIG);
    assert.equal(warn, '');
  });

  for (const [file, standalone] of [
    [APP_CONFIG, true],
    ['src/app/app-module.ts', false],
  ]) {
    it(`goes into ${file}, with the handover if a server renders`, async () => {
      const plain = await createWorkspace({ standalone });
      assert.doesNotMatch((await addTwice(plain)).info, /CDN/);
      includes(plain.read(file), PROVIDER);

      const rendered = await createWorkspace({ standalone, ssr: true });
      const { info, warn } = await addTwice(rendered);
      assert.equal(warn, '');
      includes(info, 'src/server.ts lets caches keep');
      includes(rendered.read(file), 'withPersistence(), withTransferState())');
    });
  }

  it('goes into main.ts, and is asked for on a server that does not share it', async () => {
    const app = await createWorkspace({ ssr: true });
    app.edit('src/main.ts', (text) => text.replace(', appConfig)', ')'));
    const { warn } = await addTwice(app);
    includes(app.read('src/main.ts'), 'provideRemoteConfig(', "from './app/config-keys'");
    includes(warn, 'src/main.server.ts does not import src/main.ts', 'withTransferState()');
  });

  for (const [name, code] of Object.entries({
    'a list in a variable': 'export const appConfig = { providers: list };',
    'a shorthand property': 'export const appConfig = { providers };',
    'a spread config': 'export const appConfig = { ...base };',
    'a spread after the list': 'export const appConfig = { providers: [a], ...base };',
    'a config from a function': 'export const appConfig = makeConfig();',
    'a type import': `import type { ConfigKey } from 'ngx-liveconfig';
      export const appConfig = { providers: [] };`,
  })) {
    it(`is printed instead, given ${name}`, async () => {
      const app = await createWorkspace();
      app.write(APP_CONFIG, code);
      const { written, warn } = await addTwice(app);
      assert.deepEqual(written, ['angular.json', PROJECT, CONFIG, KEYS]);
      includes(warn, PROVIDER, "import { httpSource, provideRemoteConfig } from 'ngx-liveconfig';");
    });
  }

  it("is printed instead, given a module's list in a variable", async () => {
    const app = await createWorkspace({ standalone: false });
    app.edit('src/app/app-module.ts', (text) =>
      text.replace(/providers: \[.*?]/s, 'providers: all'),
    );
    const { written, warn } = await addTwice(app);
    assert.deepEqual(written, ['angular.json', PROJECT, CONFIG, KEYS]);
    includes(warn, PROVIDER);
  });

  it('is found in a library behind a path alias, and then nothing is written', async () => {
    const app = await createWorkspace();
    app.write('tsconfig.json', '{ "compilerOptions": { "paths": { "@org/*": ["./libs/*"] } } }');
    app.write('libs/flags/index.ts', "export * from './own';");
    app.write('libs/flags/own.ts', OWN_PROVIDER);
    app.edit(APP_CONFIG, (text) => `import { own } from '@org/flags';\n${text}`);
    const { written, info } = await app.ngAdd();
    assert.deepEqual(written, []);
    includes(info, 'libs/flags/own.ts already calls');
  });

  for (const [name, code] of Object.entries({
    namespace: "import * as rc from 'ngx-liveconfig'; rc.provideRemoteConfig({});",
    barrel: "import { provideRemoteConfig } from './barrel'; provideRemoteConfig({});",
  })) {
    it(`is found through a ${name}, and gets the allow list that it needs`, async () => {
      const app = await createWorkspace();
      app.write('src/main.ts', "import('./bootstrap');");
      app.write('src/barrel.ts', "export * from 'ngx-liveconfig';");
      app.write('src/bootstrap.ts', `import 'ngx-liveconfig/persistence'; ${code}`);
      assert.deepEqual((await addTwice(app)).written, ['angular.json']);
    });
  }

  it("is not mistaken for AngularFire's, a comment or a spec's", async () => {
    const app = await createWorkspace();
    app.write('src/app/own.spec.ts', OWN_PROVIDER);
    app.write(
      APP_CONFIG,
      `import { provideRemoteConfig } from '@angular/fire/remote-config';
      /* ${OWN_PROVIDER} */
      export const appConfig = { providers: [provideRemoteConfig(make)] };`,
    );
    await addTwice(app);
    includes(app.read(APP_CONFIG), 'provideRemoteConfig(make), provideRemoteConfig_alias({');
  });
});

describe('the project', () => {
  it('is the only app, or the named one', async () => {
    const app = await createWorkspace();
    await app.generate('library', { name: 'ui' });
    includes((await app.ngAdd()).written, APP_CONFIG);

    await app.generate('application', { name: 'admin' });
    const { written } = await addTwice(app, { project: 'admin' });
    const files = [CONFIG, APP_CONFIG, KEYS].map((file) => `p/admin/${file}`);
    assert.deepEqual(written, ['angular.json', ...files]);
    assert.deepEqual(app.build('admin').options.allowedCommonJsDependencies, ['localforage']);

    await assert.rejects(app.ngAdd(), /several apps.*--project shop.*--project admin/s);
    await assert.rejects(app.ngAdd({ project: 'ui' }), /"ui" is not an app.*--project shop/s);
    await assert.rejects(app.ngAdd({ project: 'shpo' }), /no project "shpo"/);
  });

  it('gets every step in print if there is no angular.json', async () => {
    const app = await createWorkspace();
    app.remove('angular.json');
    const { written, warn } = await app.ngAdd();
    assert.deepEqual(written, []);
    includes(warn, PROVIDER, 'stringKey(', 'allowedCommonJsDependencies');
  });

  it('keeps the options of a builder that wraps another', async () => {
    const app = await createWorkspace();
    app.editBuild((build) => Object.assign(build, { builder: 'wrapper:build', options: {} }));
    const { written, warn } = await addTwice(app);
    assert.deepEqual(written, [PROJECT, CONFIG, KEYS]);
    includes(warn, PROVIDER, '["localforage"]', 'development.assets', '"glob":"config.json"');
  });
});

describe('the files', () => {
  it('follow an older src/assets, with a warning if the service worker caches it', async () => {
    for (const [files, isCached] of [
      [['/assets/**'], true],
      [['/**/*.(svg|json)'], true],
      [['/assets/**', '!/assets/config.json'], false],
      [['/*.js', '/**/*.(svg|png)'], false],
    ]) {
      const app = await createWorkspace();
      app.write('ngsw-config.json', JSON.stringify({ assetGroups: [{ resources: { files } }] }));
      app.write(KEYS, OWN_KEYS);
      app.write('src/assets/config.json', '{}');
      app.editBuild(({ options, configurations }) => {
        options.assets = ['src/favicon.ico', 'src/assets'];
        configurations.production.serviceWorker = 'ngsw-config.json';
      });
      const { warn } = await addTwice(app);
      includes(app.read(APP_CONFIG), "httpSource('assets/config.json')");
      assert.equal(app.build().options.assets.length, 2);
      assert.equal(warn.includes('"!/assets/config.json"'), isCached, String(files));
    }
  });

  it('are added to each list of assets that leaves them out, if ng serve has no build of its own', async () => {
    const app = await createWorkspace();
    app.editBuild((build) => (build.defaultConfiguration = 'development'));
    app.editBuild(({ options, configurations }) => {
      delete options.assets;
      configurations.production.assets = [{ glob: '*.png', input: 'public' }];
    });
    includes((await addTwice(app)).warn, ASSET, 'each deploy overwrites');
    const { options, configurations } = app.build();
    const entry = { glob: 'config.json', input: 'public' };
    assert.deepEqual(options.assets, [entry]);
    assert.deepEqual(configurations.production.assets, [{ glob: '*.png', input: 'public' }, entry]);
    assert.equal(configurations.development.assets, undefined);
  });

  it('are fetched from the root if the page has no base href', async () => {
    for (const [baseHref, url] of [
      [undefined, '/config.json'],
      ['/shop/', 'config.json'],
    ]) {
      const app = await createWorkspace();
      app.edit('src/index.html', (text) => text.replace(/<base.*?>/, '<!-- $& -->'));
      app.editBuild(({ options }) => Object.assign(options, { baseHref }));
      await addTwice(app);
      includes(app.read(APP_CONFIG), `httpSource('${url}')`);
    }
  });

  it('take other names than files that serve other ends', async () => {
    const app = await createWorkspace();
    app.write(ASSET, '{ "apiUrl": "/api" }');
    app.write(KEYS, "export const keys = ['apiUrl'];");
    assert.deepEqual((await addTwice(app)).written, [
      'angular.json',
      PROJECT,
      'remote-config/remote-config.json',
      APP_CONFIG,
      'src/app/config-keys-2.ts',
    ]);
    includes(app.read(APP_CONFIG), "httpSource('remote-config.json')", "'./config-keys-2'");
  });

  it('do not hide a config.json that another folder serves', async () => {
    const app = await createWorkspace();
    app.write('src/config.json', '{}');
    app.editBuild(({ options }) => options.assets.push('src/config.json'));
    includes((await addTwice(app)).written, 'remote-config/remote-config.json');
  });

  it('are used as they are if they hold keys and their config', async () => {
    const app = await createWorkspace();
    app.write(ASSET, '{ "beta": true }');
    app.write(KEYS, OWN_KEYS);
    const { written, warn } = await addTwice(app);
    assert.deepEqual(written, ['angular.json', PROJECT, APP_CONFIG]);
    includes(warn, ASSET, 'each deploy overwrites');
    includes(app.read(APP_CONFIG), "httpSource('config.json'), keys: configKeys }");
  });

  it('keep CRLF and a byte-order mark', async () => {
    const app = await createWorkspace();
    app.write(APP_CONFIG, '// Shared\nexport const appConfig = {};\n');
    for (const file of ['angular.json', APP_CONFIG]) {
      app.edit(file, (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`);
    }
    const { written } = await addTwice(app);
    assert.equal(written.length, 5);
    for (const file of written) assert.doesNotMatch(app.read(file), /(?<!\r)\n/, file);
    for (const file of ['angular.json', APP_CONFIG]) assert.match(app.read(file), /^\uFEFF[{i]/);
    includes(app.read(APP_CONFIG), PROVIDER);
  });
});

describe('the config', () => {
  const entry = { glob: 'config.json', input: 'remote-config' };

  it('is served by ng serve and left out of every other build, and the output says why', async () => {
    const app = await createWorkspace();
    app.editBuild(
      ({ configurations }) => (configurations.staging = { assets: ['src/robots.txt'] }),
    );
    const before = app.build();
    const { info } = await addTwice(app);
    const { options, configurations } = app.build();
    assert.deepEqual(options.assets, before.options.assets);
    assert.deepEqual(configurations, {
      ...before.configurations,
      development: { ...before.configurations.development, assets: [...options.assets, entry] },
    });
    includes(info, 'a deploy never overwrites', `liveconfig publish ${CONFIG}`, 'its own "assets"');
    assert.equal((await app.ngAdd()).warn, '');
  });

  it('joins the list of whichever configuration ng serve uses, at the path of older assets', async () => {
    const app = await createWorkspace();
    app.edit('angular.json', (text) =>
      text.replace('build:development', 'build:local,development'),
    );
    app.editBuild(({ options, configurations }) => {
      options.assets = ['src/assets'];
      configurations.local = { assets: ['src/mocks'] };
    });
    await addTwice(app);
    const { local, development } = app.build().configurations;
    assert.deepEqual(local.assets, ['src/mocks', { ...entry, output: 'assets' }]);
    assert.equal(development.assets, undefined);
    includes(app.read(APP_CONFIG), "httpSource('assets/config.json')");
  });

  it('is warned of in an app that is set up and deploys the file that it reads', async () => {
    const app = await createWorkspace();
    app.write(ASSET, '{}');
    app.write(APP_CONFIG, OWN_PROVIDER);
    assert.equal((await app.ngAdd()).warn, '');
    app.write(APP_CONFIG, OWN_PROVIDER.replace('/flags', '/config.json'));
    const { written, warn } = await app.ngAdd();
    assert.deepEqual(written, []);
    includes(warn, ASSET, 'each deploy overwrites');
  });
});

describe('liveconfig.json', () => {
  it('names the keys file, unless there is one already', async () => {
    const app = await createWorkspace();
    await app.ngAdd();
    assert.deepEqual(JSON.parse(app.read(PROJECT)), { keys: KEYS });

    await app.generate('application', { name: 'admin' });
    includes((await app.ngAdd({ project: 'admin' })).info, `keys are in p/admin/${KEYS}`);
    assert.deepEqual(JSON.parse(app.read(PROJECT)), { keys: KEYS });
  });
});

describe('the allow list', () => {
  it('grows wherever a build has one that lacks localforage', async () => {
    const app = await createWorkspace();
    app.editBuild(({ options, configurations }) => {
      options.allowedCommonJsDependencies = ['lodash'];
      configurations.production.allowedCommonJsDependencies = [];
      configurations.development.allowedCommonJsDependencies = ['*'];
    });
    await addTwice(app);
    const { options, configurations } = app.build();
    assert.deepEqual(
      [options, ...Object.values(configurations)].map((set) => set.allowedCommonJsDependencies),
      [['lodash', 'localforage'], ['localforage'], ['*']],
    );
  });

  it('keeps comments, also under "targets"', async () => {
    const app = await createWorkspace();
    const list = '// Why\n"allowedCommonJsDependencies": [/* Old */ "lodash",],';
    app.edit('angular.json', (text) =>
      text.replace('"architect"', '"targets"').replace('"browser":', `${list}\n$&`),
    );
    await addTwice(app);
    assert.match(app.read('angular.json'), /\/\/ Why.*\/\* Old \*\/\s+"lodash",\s+"localforage"/s);
    assert.doesNotMatch(app.read('angular.json'), /"architect"/);
  });
});
