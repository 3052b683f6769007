import { describeDropped, describeEffects } from '../changes/describe-review';
import { findAuthor } from '../changes/find-author';
import { Review } from '../changes/review';
import { announce, toWebhook } from '../changes/webhook';
import { headOf, Outcome, publishEdits, Writer } from '../changes/write-change';
import { CHECK_HELP, CHECK_OPTIONS, loadChecks } from '../check/check-config';
import { CommandError, COMMON_HELP, MISUSE, Result } from '../command';
import { Edit } from '../edits/edit';
import { formatFindings } from '../finding';
import { toSafeText } from '../output';
import { Head } from '../targets/target';
import { canAsk, confirm } from './confirm';
import {
  chooseTarget,
  Chosen,
  ProjectOptions,
  TARGET_HELP,
  TARGET_OPTIONS,
  toVersionNumber,
} from './target-options';

const MAX_LINES = 50;

export const WRITE_OPTIONS = {
  ...TARGET_OPTIONS,
  yes: { type: 'boolean', short: 'y' },
  description: { type: 'string', short: 'm' },
  author: { type: 'string' },
  webhook: { type: 'string' },
  expect: { type: 'string' },
  force: { type: 'boolean' },
  ...CHECK_OPTIONS,
} as const;

export const WRITE_HELP = `${TARGET_HELP}
  -y, --yes               Do not ask
  -m, --description TEXT  Why, for the history
      --author NAME       Who (default: LIVECONFIG_AUTHOR, or your name in git)
      --webhook URL       Post the change there (default: LIVECONFIG_WEBHOOK)
      --expect N          Refuse unless the latest version is N; 0 for a new target
      --force             Write despite a near name, a file edited by hand or another kind
${CHECK_HELP}
${COMMON_HELP}`;

/** The values of {@link WRITE_OPTIONS}. */
export interface WriteOptions extends ProjectOptions {
  readonly yes?: boolean;
  readonly description?: string;
  readonly author?: string;
  readonly expect?: string;
  readonly force?: boolean;
  readonly json?: boolean;
}

/** A command that writes. */
export interface Write {
  /** Whether it goes ahead without `--yes` where there is no terminal, as scripts rely on. */
  readonly isUnasked?: boolean;
  run(writer: Writer, head: Head, chosen: Chosen<WriteOptions>): Promise<Outcome>;
}

function describeReview(review: Review): string[] {
  return [
    ...describeDropped(review),
    ...formatFindings(review.findings),
    ...describeEffects(review, MAX_LINES),
  ];
}

/** Asks again after a lost race only if the write would now do something else. */
function askOnce(address: string): Writer['approve'] {
  let approved: string | undefined;
  return async (review) => {
    const shown = JSON.stringify([review.changes, review.gate]);
    if (shown === approved) return;
    const news = approved ? ['Someone else has published meanwhile.'] : [];
    const lines = [...news, ...describeReview(review)];
    await confirm(lines, `Publish to ${address}?`, 'Nothing was published.');
    approved = shown;
  };
}

function refuseUnasked({ json }: WriteOptions): Writer['approve'] {
  return async (review) => {
    (json ? process.stderr : process.stdout).write(toSafeText(describeReview(review)));
    const message =
      'Nothing was published: there is no terminal to ask in. Give --yes to go ahead.';
    throw new CommandError(MISUSE, message);
  };
}

/** The option comes first, then the environment, then the project file. */
export function webhookOf(given: WriteOptions, options: WriteOptions): URL | undefined {
  return toWebhook(given.webhook ?? (process.env['LIVECONFIG_WEBHOOK'] || options.webhook));
}

/** Opens the target, asks, writes, tells the webhook, and says what happened. */
export async function runWrite(given: WriteOptions, write: Write): Promise<Result> {
  const chosen = await chooseTarget(given);
  const { name, target, options } = chosen;
  const { yes, description, as, force } = options;
  const webhook = webhookOf(given, options);
  const isAsking = !yes && canAsk();
  const isRefusing = !yes && !write.isUnasked;
  const expect =
    options.expect === undefined ? undefined : toVersionNumber(options.expect, '--expect');
  // Before the keys, which are slow to load, so that a publish in that time is noticed.
  const head = await headOf(target, expect);
  const writer: Writer = {
    target,
    expect,
    checks: await loadChecks(options),
    author: options.author || findAuthor(),
    description,
    as,
    force,
    approve: isAsking ? askOnce(target.address) : isRefusing ? refuseUnasked(options) : undefined,
  };
  const { review, version } = await write.run(writer, head, chosen);

  const warning = webhook && version && (await announce(webhook, name, version, review));
  const origin = version?.rollbackOf ? `, a copy of version ${version.rollbackOf},` : '';
  const result = version
    ? `Published version ${version.version}${origin} as ${target.address}`
    : `Nothing to publish: ${target.address} already says so.`;
  const isShown = isAsking && !!version;
  return {
    lead: isShown ? [] : describeDropped(review),
    asides: isShown ? [] : review.findings,
    lines: [...(isShown ? [] : describeEffects(review, MAX_LINES)), result],
    warnings: warning ? [warning] : [],
    json: { ok: true, published: !!version, ...version, file: target.address, ...review, warning },
  };
}

/** Runs a command that makes one edit. */
export function runEdit(options: WriteOptions, edit: Edit): Promise<Result> {
  return runWrite(options, { run: (writer, head) => publishEdits(writer, head, [edit]) });
}
