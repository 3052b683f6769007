import { CHECK_HELP, CHECK_OPTIONS, judge, loadChecks, summarize } from '../check/check-config';
import { Command, COMMON_HELP } from '../command';
import { count, formatFindings } from '../finding';
import { ConfigKind, readConfig } from '../input/read-config';
import { parseCommand } from '../parse-arguments';
import { withProject } from './target-options';

/** What each kind is called, and how an app has to read it. */
const KINDS: Record<ConfigKind, readonly [title: string, noun: string, source: string]> = {
  flat: ['a flat config', 'name', 'httpSource(url)'],
  template: ['a template', 'parameter', 'templateSource(httpSource(url))'],
  'flag-list': ['a list', 'flag', 'httpSource(url, { pick: flagList })'],
};

/** `liveconfig check FILE`. */
export const check: Command = {
  name: 'check',
  summary: "Find faults in a config or template, also against the app's keys",
  help: `Usage: liveconfig check FILE [options]

Checks syntax, conditions, value types, names, Firebase's limits and the update policy.
Exits with 1 if there is an error.

Options:
${CHECK_HELP}
${COMMON_HELP}`,

  async run(args) {
    const usage = 'Name one file, as in "liveconfig check config.json".';
    const { values, positionals } = parseCommand(args, CHECK_OPTIONS, [1, usage]);
    const [file] = positionals;
    const options = await withProject(values);
    const config = await readConfig(file, options.as);
    const verdict = judge(config, await loadChecks(options));
    const [title, noun, source] = KINDS[config.kind];
    return {
      lines: [
        ...formatFindings(verdict.findings),
        ...(config.kind === 'flat' ? [] : [`An app reads this file with ${source}.`]),
        `${file}, ${title} with ${count(config.entries.length, noun)}: ${summarize(verdict)}`,
      ],
      json: { file, kind: config.kind, source, ...verdict },
      hasFindings: !verdict.ok,
    };
  },
};
