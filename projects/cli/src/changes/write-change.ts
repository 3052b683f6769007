import { setTimeout as sleep } from 'node:timers/promises';
import { Checks } from '../check/check-config';
import { CommandError, MISUSE } from '../command';
import { applyEdits, emptyConfig } from '../edits/apply-edits';
import { describeEdits } from '../edits/describe-edit';
import { Edit } from '../edits/edit';
import { Config, toKind } from '../input/read-config';
import { Draft, Head, LostRace, Target, Version } from '../targets/target';
import { assertPassed, Review, review } from './review';

const MAX_ATTEMPTS = 60;
const FOUND = 'Found in place, with no record of who put it there';

/** How to write, whatever is written. */
export interface Writer {
  readonly target: Target;
  readonly checks: Checks;
  readonly author?: string;
  /** The reason. By default it says what was done. */
  readonly description?: string;
  readonly as?: string;
  readonly force?: boolean;
  /** Refuses unless this is the latest version. */
  readonly expect?: number;
  /** Is asked before each attempt, and throws to stop it. */
  approve?(review: Review): Promise<void>;
}

/** What a write did. There is no version if the live config was already as asked. */
export interface Outcome {
  readonly review: Review;
  readonly version?: Version;
}

/** A config to be written, and the one that it replaces. */
export interface Proposal extends Pick<Draft, 'config' | 'description' | 'rollbackOf'> {
  readonly before: Config;
  /** Marks a step, which answers only for its own faults and keeps a file that it finds. An undo has none. */
  readonly edits?: readonly Edit[];
}

/** The head to build on, unless it is another version than `expect`. */
export async function headOf(target: Target, expect?: number): Promise<Head> {
  const head = await target.head();
  if (expect === undefined || expect === head.version) return head;
  throw new LostRace(expect, head.version);
}

/** What edits start from where nothing has been published. */
export function blankConfigOf({ target, as }: Writer): Promise<Config> {
  return emptyConfig(target.kind ?? toKind(as) ?? 'flat');
}

/** The live config, or why it cannot be read. A publish is also how such a one is left behind. */
export async function readIfSound(
  head: Head,
  as: string | undefined,
): Promise<{ config?: Config; damage?: CommandError }> {
  try {
    return { config: await head.read(as) };
  } catch (error) {
    if (!(error instanceof CommandError) || error.exitCode === MISUSE) throw error;
    return { damage: error };
  }
}

async function replacedBy({ kind }: Config, head: Head): Promise<Config> {
  return (await readIfSound(head, kind)).config ?? emptyConfig(kind);
}

/** Makes a version of a file that someone put there by hand, so that it can be returned to. */
async function recordFound(target: Target, head: Head, config: Config): Promise<Head> {
  const found = { config, base: head, description: FOUND, force: true, isVerbatim: true };
  const { version } = await target.publish(found);
  const next = await target.head();
  if (next.version !== version) throw new LostRace(version, next.version);
  return next;
}

/** Reviews, asks and publishes, unless the target has moved on from `head`. */
export async function write(writer: Writer, head: Head, proposal: Proposal): Promise<Outcome> {
  const { target, checks, author, force } = writer;
  const { before, config, rollbackOf, edits } = proposal;
  const isStep = edits !== undefined;
  const found = review(before, config, checks, edits);
  // A slip in a folder's name would otherwise look like any other success.
  const isFirst = isStep && !head.version && !head.isUnrecorded;
  const first = `There was no config at ${target.address}, so this is its first version.`;
  const reviewed = isFirst ? { ...found, notes: [first, ...found.notes] } : found;
  assertPassed(reviewed, checks);

  const description = writer.description ?? proposal.description;
  const keepsFound = isStep && head.isUnrecorded && before.entries.length > 0;
  const isForced = force || (isStep && head.isUnrecorded);
  const draft = { config, base: head, description, author, rollbackOf, force: isForced };
  await target.validate(draft);
  await writer.approve?.(reviewed);
  const base = keepsFound ? await recordFound(target, head, before) : head;
  return { review: reviewed, version: await target.publish({ ...draft, base }) };
}

/** Replaces the whole config, unless the target has moved on from `head`. */
export async function publishConfig(writer: Writer, head: Head, config: Config): Promise<Outcome> {
  return write(writer, head, { before: await replacedBy(config, head), config, description: '' });
}

/** What a rollback to a version writes. */
export async function copyOfVersion(
  { target, as }: Writer,
  rollbackOf: number,
): Promise<Omit<Proposal, 'before'>> {
  const config = await target.read(rollbackOf, as);
  return { config, rollbackOf, description: `Roll back to version ${rollbackOf}` };
}

/** Publishes an earlier version again. Without a number, that is the one before the last change. */
export async function rollBack(writer: Writer, head: Head, version?: number): Promise<Outcome> {
  const rollbackOf = version ?? head.version - (head.isUnrecorded ? 0 : 1);
  if (version === undefined && rollbackOf < 1) {
    throw new CommandError(
      MISUSE,
      'There is nothing to undo: the live config is the first version.',
    );
  }
  const copy = await copyOfVersion(writer, rollbackOf);
  return write(writer, head, {
    ...copy,
    before: await replacedBy(copy.config, head),
    edits: version === undefined ? [] : undefined,
  });
}

async function attemptEdits(writer: Writer, head: Head, edits: readonly Edit[]): Promise<Outcome> {
  const { checks, as, force } = writer;
  const live = await head.read(as);
  const before = live ?? (await blankConfigOf(writer));
  const config = await applyEdits(before, edits, { ...checks, force });
  if (config === before && live === (await head.readServed(as))) {
    return { review: review(before, config, checks, edits) };
  }
  const description = describeEdits(edits);
  return write(writer, head, { before, config, description, edits });
}

/** Edits and writes on condition that nothing has changed since `head`. A lost race is tried again. */
export async function publishEdits(
  writer: Writer,
  head: Head,
  edits: readonly Edit[],
): Promise<Outcome> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await attemptEdits(writer, attempt > 1 ? await writer.target.head() : head, edits);
    } catch (error) {
      const mayRetry = writer.expect === undefined && attempt < MAX_ATTEMPTS;
      if (!(error instanceof LostRace) || !mayRetry) throw error;
      // At random, so that those who lost together do not meet again.
      await sleep(Math.random() * Math.min(25 * 2 ** attempt, 1000));
    }
  }
}
