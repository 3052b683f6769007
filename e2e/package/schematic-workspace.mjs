import { SchematicTestRunner } from '@angular-devkit/schematics/testing/index.js';
import { join } from 'node:path';
import { readJson, root } from '../../scripts/workspace.mjs';

const collection = join(root, readJson(root, 'package.json').schematics);

/** A workspace in memory from Angular's own schematics, with the app "shop" at its root. */
export async function createWorkspace(appOptions = {}) {
  const runner = new SchematicTestRunner('ngx-liveconfig', collection);
  let tree;
  const workspace = {
    async generate(schematic, options) {
      tree = await runner.runExternalSchematic('@schematics/angular', schematic, options, tree);
    },
    /** Resolves to the paths that were written, and to what was printed. */
    async ngAdd(options = {}) {
      const before = new Map(tree.files.map((file) => [file, tree.read(file)]));
      const printed = { info: '', warn: '' };
      const log = runner.logger.subscribe(({ level, message }) => (printed[level] += message));
      tree = await runner.runSchematic('ng-add', options, tree).finally(() => log.unsubscribe());
      const written = tree.files.filter((file) => !before.get(file)?.equals(tree.read(file)));
      return { ...printed, written: written.map((file) => file.slice(1)).sort() };
    },
    read: (file) => tree.readContent(file),
    write: (file, text) => tree[tree.exists(file) ? 'overwrite' : 'create'](file, text),
    edit: (file, change) => workspace.write(file, change(workspace.read(file))),
    remove: (file) => tree.delete(file),
    build: (project = 'shop') => tree.readJson('angular.json').projects[project].architect.build,
    editBuild(change) {
      const json = tree.readJson('angular.json');
      change(json.projects.shop.architect.build);
      workspace.write('angular.json', JSON.stringify(json, null, 2));
    },
  };
  await workspace.generate('workspace', { name: 'shop', version: '21.0.0', newProjectRoot: 'p' });
  await workspace.generate('application', { name: 'shop', projectRoot: '', ...appOptions });
  return workspace;
}
