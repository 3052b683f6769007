import { SchematicContext, Tree } from '@angular-devkit/schematics';
import { App } from './app';
import { appendToBuildOption } from './edit-files';

const OPTION = 'allowedCommonJsDependencies';

/** Silences the build's warning that localforage is CommonJS. */
export function allowLocalforage(tree: Tree, { logger }: SchematicContext, app: App): void {
  if (!app.takesBuildOptions) {
    logger.warn(
      `"${app.name}" has a builder of its own. Add this to the options of the Angular build ` +
        `that it runs:\n\n  "${OPTION}": ["localforage"]\n`,
    );
    return;
  }
  for (const { place, options } of app.optionSets) {
    const list = options[OPTION];
    // A configuration's own list replaces that of the options.
    const isMissing = Array.isArray(list)
      ? !list.includes('localforage') && !list.includes('*')
      : options === app.options;
    if (isMissing) appendToBuildOption(tree, app.name, [...place, OPTION], 'localforage');
  }
}
