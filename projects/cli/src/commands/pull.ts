import { existsSync } from 'node:fs';
import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { describeChanges } from '../changes/describe-review';
import { Command, CommandError, COMMON_HELP, MISUSE } from '../command';
import { compareConfigs } from '../compare-configs';
import { AS_HELP, AS_OPTION, Config, readConfig } from '../input/read-config';
import { writeJson } from '../input/write-json';
import { assertOtherFile, toSafeText } from '../output';
import { parseCommand } from '../parse-arguments';
import { Target } from '../targets/target';
import { canAsk, confirm } from './confirm';
import { chooseTarget, readLive, TARGET_HELP, TARGET_OPTIONS } from './target-options';

const OPTIONS = { ...TARGET_OPTIONS, yes: { type: 'boolean', short: 'y' }, ...AS_OPTION } as const;
const RECENT_VERSIONS = 10;

const toLines = ({ document }: Config): string[] => writeJson(document, '  ').split('\n');

/** Whether the file is just what an earlier pull wrote, so that replacing it loses nothing. */
async function isEarlierPull(file: string, target: Target, live: Config): Promise<boolean> {
  const text = (await readFile(file, 'utf8')).replaceAll('\r\n', '\n');
  if (!text.trim() || text === toSafeText(toLines(live))) return true;
  for (const { version } of (await target.history(RECENT_VERSIONS)).versions) {
    const earlier = await target.read(version).catch(() => undefined);
    if (earlier && text === toSafeText(toLines(earlier))) return true;
  }
  return false;
}

async function confirmReplacing(file: string, live: Config): Promise<void> {
  const local = await readConfig(file, live.kind).catch(() => undefined);
  const lines = describeChanges(local ? [...compareConfigs(local, live)] : [], 50);
  const refusal = `${file} was left as it is.`;
  if (canAsk()) return confirm(lines, `Replace ${file}, with its layout and comments?`, refusal);
  const cure = 'It may hold edits that were never published. Give --yes to replace it.';
  throw new CommandError(MISUSE, [`${refusal} ${cure}`, ...lines].join('\n'));
}

/** `liveconfig pull [FILE] --to TARGET`. */
export const pull: Command = {
  name: 'pull',
  summary: 'Save the live config to a file',
  help: `Usage: liveconfig pull [FILE] --to TARGET [options]

Saves the live config as indented JSON, ready to edit and publish. Without FILE, it prints it.

Options:
${TARGET_HELP}
  -y, --yes               Replace a file that has edits of its own
${AS_HELP}
${COMMON_HELP}`,

  async run(args) {
    const usage = 'Name one file at most, as in "liveconfig pull config.json --to prod".';
    const { values, positionals } = parseCommand(args, OPTIONS, [[0, 1], usage]);
    const file = positionals.at(0);
    const chosen = await chooseTarget(values);
    const { target } = chosen;
    const { config, version } = await readLive(chosen);
    const json = { ok: true, version, kind: config.kind, file, config: config.document.body };
    if (file === undefined) return { lines: toLines(config), json };

    if (existsSync(target.address)) assertOtherFile(file, target.address, 'The pull');
    if (existsSync(file) && !values.yes && !(await isEarlierPull(file, target, config))) {
      await confirmReplacing(file, config);
    }
    await mkdir(dirname(file), { recursive: true });
    await writeFile(file, toSafeText(toLines(config)));
    const advice = version
      ? ` Publish it with --expect ${version}, so that no later change is lost.`
      : '';
    return { lines: [`Saved ${target.address} as ${file}.${advice}`], json };
  },
};
