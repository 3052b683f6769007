import { SchematicContext, Tree } from '@angular-devkit/schematics';
import { createFile } from './edit-files';
import { KeysFile } from './keys-file';

const PATH = '/liveconfig.json';

/** Tells the `liveconfig` command where the keys are, so that it checks each change against them. */
export function addProjectFile(tree: Tree, { logger }: SchematicContext, keys: KeysFile): void {
  const path = keys.path.slice(1);
  if (!tree.exists(PATH)) createFile(tree, PATH, `${JSON.stringify({ keys: path }, null, 2)}\n`);
  else logger.info(`${PATH.slice(1)} exists, and stays as it is. This app's keys are in ${path}.`);
}
