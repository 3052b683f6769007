import { Rule, SchematicContext, Tree } from '@angular-devkit/schematics';
import { addProvider } from './add-provider';
import { allowLocalforage } from './allow-localforage';
import { App, findApp } from './app';
import { addConfigFile, findDeployedConfig, hasBaseHref } from './config-file';
import { readIfText } from './edit-files';
import { addKeysFile } from './keys-file';
import { deployWarning, goingLive, manualSetUp, nextSteps, providerLines } from './messages';
import { addProjectFile } from './project-file';
import { findProviderCalls, importsPersistence } from './provider-calls';
import { isCachedByServiceWorker } from './service-worker';
import { reachableSources } from './sources';

/** Sets an app up. Whatever cannot be done safely is printed for the developer to do. */
export function ngAdd(options: { readonly project?: string }): Rule {
  return async (tree, context) => {
    const app = await findApp(tree, options.project);
    if (!app) return context.logger.warn(manualSetUp());

    const sources = reachableSources(tree, app, [app.main, app.server]);
    const [call] = findProviderCalls(sources);
    if (!call) return setUp(tree, context, app);

    // The keys and the config may have any name and place by now, so none are made.
    const file = call.getSourceFile().fileName.slice(1);
    context.logger.info(`${file} already calls provideRemoteConfig(), and stays as it is.`);
    if (importsPersistence(sources)) allowLocalforage(tree, context, app);
    const deployed = findDeployedConfig(tree, app, call.getSourceFile().text);
    if (deployed) context.logger.warn(deployWarning(deployed));
  };
}

async function setUp(tree: Tree, context: SchematicContext, app: App): Promise<void> {
  const { logger } = context;
  const keys = addKeysFile(tree, app);
  const config = addConfigFile(tree, context, app, keys);
  addProjectFile(tree, context, keys);
  const url = hasBaseHref(tree, app) ? config.url : `/${config.url}`;
  const wiring = { keys, url, hasServer: app.server !== undefined };
  allowLocalforage(tree, context, app);

  const file = await addProvider(tree, context, app, wiring);
  if (!file) {
    logger.warn(
      `The root providers of "${app.name}" could not be edited safely. Add this to them:\n\n` +
        providerLines(wiring),
    );
  } else if (app.server) {
    const onServer = reachableSources(tree, app, [app.server]);
    if (!onServer.some(({ fileName }) => fileName === file)) {
      logger.warn(
        `${app.server.slice(1)} does not import ${file.slice(1)}. ` +
          `Add this to the server's providers too:\n\n${providerLines(wiring)}`,
      );
    }
  }
  if (config.isDeployed && isCachedByServiceWorker(tree, app, config.url)) {
    logger.warn(
      `The service worker would cache ${config.url} until your next release. ` +
        `Add "!/${config.url}" to the "files" of its asset group.`,
    );
  }
  if (readIfText(tree, app.requestHandler)?.includes("maxAge: '1y'")) {
    logger.info(
      `${app.requestHandler?.slice(1)} lets caches keep static files for a year. ` +
        `Behind a CDN, serve ${config.url} with "Cache-Control: no-cache".\n`,
    );
  }
  logger.info(nextSteps(keys, config.path));
  if (config.isDeployed) logger.warn(deployWarning(config.path));
  else logger.info(goingLive(config, wiring.hasServer));
}
