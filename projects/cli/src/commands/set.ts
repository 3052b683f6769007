import { Command, CommandError, MISUSE } from '../command';
import { parseCommand } from '../parse-arguments';
import { runEdit, WRITE_HELP, WRITE_OPTIONS } from './run-write';

const UNSET_OPTIONS = { condition: { type: 'string' }, ...WRITE_OPTIONS } as const;
const SET_OPTIONS = { everyone: { type: 'boolean' }, ...UNSET_OPTIONS } as const;

/** `liveconfig set NAME VALUE --to TARGET`. */
export const set: Command = {
  name: 'set',
  summary: 'Change one live value',
  help: `Usage: liveconfig set NAME VALUE --to TARGET [options]

Changes one value and leaves the rest. VALUE is written as JSON, unless the key or the live
value is text. NAME may be a path, such as api.url.

Options:
      --condition NAME    In a template, the value under this condition in place of the default
      --everyone          In a template, also remove the values that conditions give
${WRITE_HELP}`,

  async run(args) {
    const usage = 'Give a name and a value, as in "liveconfig set new_checkout false --to prod".';
    const { values, positionals } = parseCommand(args, SET_OPTIONS, [2, usage]);
    const [name, value] = positionals;
    const { condition, everyone: isForEveryone } = values;
    if (isForEveryone && condition !== undefined) {
      throw new CommandError(MISUSE, 'Give --condition or --everyone, not both.');
    }
    return runEdit(values, { op: 'set', name, value, condition, isForEveryone });
  },
};

/** `liveconfig unset NAME --to TARGET`. */
export const unset: Command = {
  name: 'unset',
  summary: "Remove one live value, so that the app's default holds",
  help: `Usage: liveconfig unset NAME --to TARGET [options]

Removes one name and leaves the rest.

Options:
      --condition NAME    In a template, remove only the value under this condition
${WRITE_HELP}`,

  async run(args) {
    const usage = 'Give one name, as in "liveconfig unset page_size --to prod".';
    const { values, positionals } = parseCommand(args, UNSET_OPTIONS, [1, usage]);
    return runEdit(values, { op: 'unset', name: positionals[0], condition: values.condition });
  },
};
