import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { binOf, readJson, root } from '../workspace.mjs';
import { otherBrowserSteps } from './other-browsers.mjs';

/** A step that runs files with Node's test runner. */
export function nodeTests(name, files, options) {
  const args = (reportFile) => [
    '--test',
    ...['--test-reporter=spec', '--test-reporter-destination=stdout'],
    ...['--test-reporter=tap', `--test-reporter-destination=${reportFile}`],
    ...files,
  ];
  return { name, args, report: 'tap', ...options };
}

/** A step that runs projects of e2e/playwright.config.ts. */
function browserTests(name, projects, options) {
  const args = [
    ...[binOf('@playwright/test', 'playwright'), 'test', '-c', 'e2e'],
    ...['--forbid-only', '--reporter=dot,json'],
    ...projects.map((project) => `--project=${project}`),
  ];
  return { name, args, report: 'playwright', usesChrome: true, ...options };
}

/**
 * Every step, in lanes that may run side by side. The longest lanes come first, but a step comes
 * after the one that it `needs`. Steps that would take `npm test` past ten minutes are `isExtra`.
 */
export function testLanes() {
  const extra = { isExtra: true, timeout: 20 * 60_000 };
  // These read or write dist/, so they share a lane.
  const built = [
    { name: 'build', args: ['scripts/build.mjs'] },
    nodeTests('api', ['e2e/package/api.test.mjs'], { needs: 'build' }),
    nodeTests('package', ['e2e/package/manifest.test.mjs'], { needs: 'build' }),
    nodeTests('ng-add', ['e2e/package/ng-add.test.mjs'], { needs: 'build' }),
    browserTests('cli-extra', ['cli-extra'], extra),
    nodeTests('command-memory', ['e2e/bench/command-memory.test.mjs'], {
      ...extra,
      needs: 'build',
    }),
    nodeTests('angularfire', ['e2e/angularfire/angularfire.test.mjs'], {
      ...extra,
      needs: 'build',
      usesChrome: true,
    }),
    browserTests('e2e', ['cli', 'console', 'node', 'zoneless']),
    browserTests('e2e-extra', ['zone.js', 'server', 'service-worker', 'sources'], extra),
    browserTests('console', ['console-extra'], extra),
    browserTests('s3', ['s3'], extra),
    nodeTests('hosting', ['e2e/hosting/nginx.test.mjs'], { ...extra, usesChrome: true }),
  ];
  // These only read the built library, which nothing writes after `build`.
  const onBuiltLibrary = [
    nodeTests('size', ['e2e/package/size.test.mjs', 'e2e/package/typical-app.test.mjs'], {
      needs: 'build',
      usesChrome: true,
      showsOutput: true,
    }),
    nodeTests('entry-sizes', ['e2e/package/entry-sizes.test.mjs'], {
      ...extra,
      needs: 'build',
      showsOutput: true,
    }),
    nodeTests('devtools', ['e2e/package/devtools.test.mjs'], {
      ...extra,
      needs: 'build',
      usesChrome: true,
    }),
    nodeTests('fuzz', filesIn('e2e/fuzz', /\.test\.mjs$/), {
      ...extra,
      needs: 'build',
      usesChrome: true,
    }),
  ];
  const independent = [
    ...unitTests(),
    { name: 'lint', args: [binOf('eslint'), '--max-warnings=0', '.'] },
    ...typeChecks(),
    typeCheck('schematics', 'projects/ngx-liveconfig/schematics'),
    typeCheck('e2e', 'e2e'),
    nodeTests('peers', filesIn('e2e/peers', /\.test\.mjs$/), {
      ...extra,
      usesPeers: true,
      usesChrome: true,
    }),
    nodeTests('unleash', ['e2e/unleash/unleash.test.mjs'], { ...extra, usesChrome: true }),
    // Extra because it needs the git history, which a copy of the sources may lack.
    nodeTests('release', filesIn('e2e/release', /\.test\.mjs$/), extra),
    nodeTests('docs', ['e2e/docs/docs.test.mjs']),
    nodeTests('faults', ['e2e/faults/faults.test.mjs']),
    { name: 'format', args: [binOf('prettier'), '--check', '.'] },
    nodeTests('tooling', filesIn('scripts', /\.test\.mjs$/, { recursive: true })),
  ];
  return [built, ...independent.map((step) => [step]), otherBrowserSteps(extra), onBuiltLibrary];
}

/**
 * Keeps the named steps and those they need, or with no name all but the extra ones. `unit` stands
 * for every `unit:PROJECT`, and `extra` for every extra step.
 */
export function selectSteps(lanes, names) {
  if (names.length === 0) return lanes.map((lane) => lane.filter((step) => !step.isExtra));
  const steps = lanes.flat();
  const chosen = names.flatMap((name) => {
    const matches = steps.filter((step) =>
      name === 'extra' ? step.isExtra : `${step.name}:`.startsWith(`${name}:`),
    );
    if (matches.length > 0) return matches.flatMap((step) => [step.name, step.needs]);
    throw new Error(`There is no step "${name}". Steps: ${steps.map((s) => s.name).join(', ')}.`);
  });
  return lanes.map((lane) => lane.filter((step) => chosen.includes(step.name)));
}

function unitTests() {
  return Object.entries(readJson(root, 'angular.json').projects)
    .filter(([, project]) => (project.architect ?? project.targets)?.test)
    .map(([project]) => ({
      name: `unit:${project}`,
      args: [binOf('@angular/cli', 'ng'), 'test', project, '--watch=false', '--progress=false'],
      report: 'karma',
      usesChrome: true,
    }));
}

function typeCheck(name, project) {
  return { name: `types:${name}`, args: [binOf('typescript', 'tsc'), '--project', project] };
}

// Angular's compiler, unlike tsc, also checks templates.
function typeChecks() {
  const ngc = binOf('@angular/compiler-cli', 'ngc');
  return filesIn('projects', /^[^.]/).map((project) => {
    const configs = ['tsconfig.types.json', 'tsconfig.app.json', 'tsconfig.json'];
    const present = readdirSync(join(root, project));
    const config = configs.find((file) => present.includes(file));
    if (!config) throw new Error(`${project} needs one of ${configs.join(', ')}.`);
    return {
      name: project.replace(/^projects./, 'types:'),
      args: [ngc, '--project', join(project, config), '--noEmit'],
      // `npm test` builds each app, which checks the same.
      isExtra: config === 'tsconfig.app.json',
    };
  });
}

function filesIn(folder, pattern, options) {
  return readdirSync(join(root, folder), options)
    .filter((file) => pattern.test(file))
    .map((file) => join(folder, file));
}
