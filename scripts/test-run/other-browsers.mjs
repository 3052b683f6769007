import { binOf } from '../workspace.mjs';

const FOLDER = 'e2e/other-browsers';

/** The lane of Firefox and WebKit. Each step first installs whatever is missing. */
export function otherBrowserSteps(options) {
  const steps = [
    {
      name: 'other-browsers:types',
      args: [binOf('typescript', 'tsc'), '--project', FOLDER],
    },
    {
      name: 'other-browsers:unit',
      args: [
        ...[binOf('@angular/cli', 'ng'), 'test', 'ngx-liveconfig', '--watch=false'],
        ...['--progress=false', `--karma-config=${FOLDER}/karma.conf.js`],
      ],
      report: 'karma',
      // Its settings are laid over those for Chrome.
      usesChrome: true,
    },
    {
      name: 'other-browsers:flows',
      args: [
        ...[binOf('@playwright/test', 'playwright'), 'test', '-c', FOLDER],
        ...['--forbid-only', '--reporter=dot,json'],
      ],
      report: 'playwright',
    },
  ];
  const install = `--import=./${FOLDER}/install.mjs`;
  return steps.map((step) => ({ ...step, ...options, args: [install, ...step.args] }));
}
