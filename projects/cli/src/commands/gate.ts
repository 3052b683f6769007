import { Command, CommandError, MISUSE } from '../command';
import { VersionEdit } from '../edits/edit';
import { readFutureTime } from '../input/read-time';
import { parseCommand } from '../parse-arguments';
import { runEdit, WRITE_HELP, WRITE_OPTIONS } from './run-write';

const POLICY_OPTIONS = {
  message: { type: 'string' },
  platform: { type: 'string' },
  condition: { type: 'string' },
  ...WRITE_OPTIONS,
} as const;

const MAINTENANCE_OPTIONS = {
  title: { type: 'string' },
  until: { type: 'string' },
  ...POLICY_OPTIONS,
} as const;

const POLICY_HELP = `      --message TEXT      What users read
      --platform NAME     Only on this platform, such as ios
      --condition NAME    In a template, only under this condition
${WRITE_HELP}`;

/** `liveconfig maintenance on|off --to TARGET`. */
export const maintenance: Command = {
  name: 'maintenance',
  summary: 'Close the app, or open it again',
  help: `Usage: liveconfig maintenance on|off --to TARGET [options]

Closes or opens the app now, for every platform and condition. It replaces a planned window.

Options:
      --until TIME        Open again by itself: 30m, 2h or 2030-01-31T09:00:00Z
      --title TEXT        The heading that users read
${POLICY_HELP}`,

  async run(args) {
    const usage = 'Say "on" or "off", as in "liveconfig maintenance on --to prod".';
    const { values, positionals } = parseCommand(args, MAINTENANCE_OPTIONS, [1, usage]);
    if (!/^(on|off)$/.test(positionals[0])) throw new CommandError(MISUSE, usage);
    const isOn = positionals[0] === 'on';
    const { title, message, platform, condition } = values;
    if (!isOn && (values.until ?? title ?? message) !== undefined) {
      throw new CommandError(MISUSE, '--until, --title and --message are for "maintenance on".');
    }
    const until =
      values.until === undefined ? undefined : readFutureTime(values.until, '--until', Date.now());
    return runEdit(values, { op: 'maintenance', isOn, title, message, until, platform, condition });
  },
};

function toVersionCommand(op: VersionEdit['op'], summary: string): Command {
  return {
    name: op,
    summary,
    help: `Usage: liveconfig ${op} VERSION --to TARGET [options]

${summary}. "none" in place of VERSION ends that.
A platform or a condition that has a version of its own keeps it.

Options:
${POLICY_HELP}`,

    async run(args) {
      const usage = `Give one version, as in "liveconfig ${op} 2.1.0 --to prod".`;
      const { values, positionals } = parseCommand(args, POLICY_OPTIONS, [1, usage]);
      const { message, platform, condition } = values;
      const version = positionals[0] === 'none' ? null : positionals[0].trim();
      return runEdit(values, { op, version, message, platform, condition });
    },
  };
}

/** `liveconfig require-version V --to TARGET`. */
export const requireVersion = toVersionCommand(
  'require-version',
  'Force an update on apps below a version',
);

/** `liveconfig offer-version V --to TARGET`. */
export const offerVersion = toVersionCommand(
  'offer-version',
  'Offer an optional update to apps below a version',
);
