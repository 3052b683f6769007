import { Command, COMMON_HELP } from '../command';
import { Change, compareConfigs } from '../compare-configs';
import { count } from '../finding';
import { AS_HELP, AS_OPTION, findingsBeside, readConfig } from '../input/read-config';
import { parseCommand } from '../parse-arguments';

function labelOf({ subject, name, condition, path }: Change): string {
  if (subject === 'priority') return 'priority of conditions';
  if (subject === 'condition') return `condition "${name}"`;
  if (subject !== 'value') return `${subject} of ${name}`;
  return `${name}${condition === undefined ? '' : ` under "${condition}"`}${path ? `, at ${path.join('.')}` : ''}`;
}

function describe(change: Change): string {
  const { before, after } = change;
  const sign = before === undefined ? '+' : after === undefined ? '-' : '~';
  const sides = [before, after].filter((side) => side !== undefined);
  return `${sign} ${labelOf(change)}: ${sides.map((side) => JSON.stringify(side)).join(' -> ')}`;
}

/** `liveconfig diff A B`. */
export const diff: Command = {
  name: 'diff',
  summary: 'List the values and conditions that differ between two files',
  help: `Usage: liveconfig diff A B [options]

Lists what B adds (+), removes (-) and changes (~). Exits with 1 if the files differ.

Options:
${AS_HELP}
${COMMON_HELP}`,

  async run(args) {
    const usage = 'Name two files, as in "liveconfig diff old.json new.json".';
    const { values, positionals } = parseCommand(args, AS_OPTION, [2, usage]);
    const before = await readConfig(positionals[0], values.as);
    const after = await readConfig(positionals[1], values.as);
    const changes = [...compareConfigs(before, after)];
    const { asides, hasFindings } = findingsBeside([before, after]);
    return {
      lines: [...changes.map(describe), count(changes.length, 'change')],
      json: { changes, findings: asides },
      asides,
      hasFindings: hasFindings || changes.length > 0,
    };
  },
};
