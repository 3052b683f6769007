import { SchematicsException, Tree } from '@angular-devkit/schematics';
import { ProjectDefinition, readWorkspace, TargetDefinition } from '@schematics/angular/utility';
import { posix } from 'node:path';
import { WORKSPACE_FILE } from './edit-files';

export type BuildOptions = NonNullable<TargetDefinition['options']>;

export interface OptionSet {
  readonly place: string[];
  readonly options: BuildOptions;
}

/** The app to set up. Paths start at the workspace's root, with a slash. */
export interface App {
  readonly name: string;
  readonly root: string;
  readonly sourceRoot: string;
  readonly main: string;
  /** The entry file of server rendering. */
  readonly server: string | undefined;
  /** The file that answers a server's requests. */
  readonly requestHandler: string | undefined;
  readonly options: BuildOptions;
  /** The build's options, then each configuration's, with their place in the build target. */
  readonly optionSets: readonly OptionSet[];
  /** The configuration that decides the assets of `ng serve`, unless deploys are built with it too. */
  readonly development: OptionSet | undefined;
  /** A builder that only wraps another target rejects the options of Angular's own. */
  readonly takesBuildOptions: boolean;
}

/** Finds the named app, or the only one. Resolves to nothing outside an Angular CLI workspace. */
export async function findApp(tree: Tree, wanted: string | undefined): Promise<App | undefined> {
  if (!tree.exists(WORKSPACE_FILE)) return undefined;
  const { projects } = await readWorkspace(tree);
  const apps = [...projects].filter(([, project]) => isApp(project)).map(([name]) => name);
  const name = wanted ?? (apps.length === 1 ? apps[0] : undefined);
  const project = name === undefined ? undefined : projects.get(name);
  if (name !== undefined && project && isApp(project)) return describeApp(name, project);

  let cause = `The workspace has ${apps.length > 0 ? 'several apps' : 'no app'}.`;
  if (project)
    cause = `"${name}" is not an app. A library declares keys, and an app provides them.`;
  else if (name !== undefined) cause = `The workspace has no project "${name}".`;
  const commands = apps.map((app) => `\n  ng add ngx-liveconfig --project ${app}`).join('');
  throw new SchematicsException(
    `${cause} ${commands ? `To set up an app, run:${commands}` : 'Run ng add where the app is.'}`,
  );
}

/** Turns a path of angular.json into one of the tree. */
export function treePath(path: unknown): string | undefined {
  return typeof path === 'string' ? posix.resolve('/', path.replaceAll('\\', '/')) : undefined;
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

function isApp({ extensions, targets }: ProjectDefinition): boolean {
  return extensions['projectType'] !== 'library' && targets.has('build');
}

function findDevelopment(
  { targets }: ProjectDefinition,
  optionSets: readonly OptionSet[],
): OptionSet | undefined {
  const { options, configurations, defaultConfiguration = '' } = targets.get('serve') ?? {};
  const { buildTarget } = { ...options, ...configurations?.[defaultConfiguration] };
  const served = (String(buildTarget).split(':')[2] ?? '')
    .split(',')
    .flatMap((name) => optionSets.filter(({ place }) => place[1] === name));
  // Of several configurations, the last that has a list wins.
  const chosen = served.filter((set) => set.options['assets']).at(-1) ?? served.at(-1);
  const deployed = [
    'production',
    ...(targets.get('build')?.defaultConfiguration?.split(',') ?? []),
  ];
  return chosen && !deployed.includes(chosen.place[1]) ? chosen : undefined;
}

function describeApp(name: string, project: ProjectDefinition): App {
  const { builder = '', options = {}, configurations = {} } = project.targets.get('build') ?? {};
  const root = treePath(project.root) ?? '/';
  const sourceRoot = treePath(project.sourceRoot) ?? posix.join(root, 'src');
  const optionSets = [
    { place: ['options'], options },
    ...Object.entries(configurations).map(([configuration, options = {}]) => ({
      place: ['configurations', configuration],
      options,
    })),
  ];
  const main = treePath(options['browser'] ?? options['main']);
  const server =
    optionSets.map(({ options }) => treePath(options['server'])).find(Boolean) ??
    treePath(project.targets.get('server')?.options?.['main']);
  return {
    name,
    root,
    sourceRoot,
    main: main ?? posix.join(sourceRoot, 'main.ts'),
    server,
    requestHandler: treePath(isRecord(options['ssr']) && options['ssr']['entry']),
    options,
    optionSets,
    development: findDevelopment(project, optionSets),
    takesBuildOptions: main !== undefined || builder.endsWith(':application'),
  };
}
