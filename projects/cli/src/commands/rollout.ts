import { Command, CommandError, MISUSE } from '../command';
import { RampStep } from '../edits/edit';
import { readFutureTime } from '../input/read-time';
import { parseCommand } from '../parse-arguments';
import { runEdit, WRITE_HELP, WRITE_OPTIONS } from './run-write';

const OPTIONS = {
  ramp: { type: 'string', multiple: true },
  value: { type: 'string' },
  ...WRITE_OPTIONS,
} as const;

function readPercentage(text: string): number {
  if (/^\d+(\.\d{1,6})?%?$/.test(text)) return parseFloat(text);
  throw new CommandError(MISUSE, `"${text}" is no percentage. Give a number from 0 to 100.`);
}

function readStep(step: string, now: number): RampStep {
  const [share, when] = step.trim().split('@');
  if (when === undefined) {
    throw new CommandError(MISUSE, `A step of --ramp is "${step}". Write it as in 10@1h,100@1d.`);
  }
  return { at: readFutureTime(when, "A step's time", now), percentage: readPercentage(share) };
}

/** `liveconfig rollout NAME N --to TARGET`. */
export const rollout: Command = {
  name: 'rollout',
  summary: 'Turn a flag on for a share of users, at once or in steps',
  help: `Usage: liveconfig rollout NAME PERCENT --to TARGET [options]

Turns a flag on for that share of users. Raising the share only adds users.
A ramp is written into the config, so nothing has to keep running. A plain number stops it.

Options:
      --ramp STEPS        Later shares, each with a time or a duration from now: 10@1h,100@1d
      --value TEXT        In a template, what that share gets in place of true
${WRITE_HELP}`,

  async run(args) {
    const usage = 'Give a name and a percentage, as in "liveconfig rollout search 10 --to prod".';
    const { values, positionals } = parseCommand(args, OPTIONS, [2, usage]);
    const [name, share] = positionals;
    const now = Date.now();
    const ramp = values.ramp
      ?.flatMap((steps) => steps.split(','))
      .map((step) => readStep(step, now));
    const percentage = readPercentage(share);
    return runEdit(values, { op: 'rollout', name, percentage, ramp, value: values.value });
  },
};
