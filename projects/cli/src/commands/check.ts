import { CHECK_HELP, CHECK_OPTIONS, checkConfig, summarize } from '../check/check-config';
import { Command, COMMON_HELP } from '../command';
import { count, formatFindings } from '../finding';
import { readConfig } from '../input/read-config';
import { parseCommand } from '../parse-arguments';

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
    const config = await readConfig(file, values.as);
    const verdict = await checkConfig(config, values);
    const content = config.template
      ? `a template with ${count(config.entries.length, 'parameter')}`
      : `a flat config with ${count(config.entries.length, 'name')}`;
    return {
      lines: [...formatFindings(verdict.findings), `${file}, ${content}: ${summarize(verdict)}`],
      json: { file, kind: config.kind, ...verdict },
      hasFindings: !verdict.ok,
    };
  },
};
