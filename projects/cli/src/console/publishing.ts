import { review, Review } from '../changes/review';
import { announce } from '../changes/webhook';
import { copyOfVersion, Proposal as Write, write } from '../changes/write-change';
import { CommandError, FINDINGS } from '../command';
import { Change, compareConfigs } from '../compare-configs';
import { describeEdits } from '../edits/describe-edit';
import { Edit } from '../edits/edit';
import { Finding, isError } from '../finding';
import { Config } from '../input/read-config';
import { LostRace } from '../targets/target';
import { Draft, Output, Proposal, ReviewView } from './api';
import { toChanges } from './change-rows';
import { findClashes } from './clashes';
import { reachOfChange } from './reach';
import { changedRows } from './value-rows';
import { gateInfo } from './view';
import { digest, Live, Workspace } from './workspace';

const MAX_MESSAGES = 20;
const BASE_IS_GONE =
  'Others have published since you began, and the version that you began with is gone, so clashes cannot be shown. Check each change against what is live.';

/** Opens another target of the project. */
export type OpenWorkspace = (name: string) => Promise<Workspace>;

interface Plan extends Write {
  readonly live: Live;
  /** Why it cannot be published, beyond what the checks find. */
  readonly problems: readonly string[];
  readonly failed?: readonly Edit[];
}

async function planDraft(workspace: Workspace, live: Live, { edits }: Draft): Promise<Plan> {
  const drafted = await workspace.draft(live, edits);
  const { checks } = workspace.options.writer;
  // What a key refuses is among the findings.
  const misfits = changedRows({ ...drafted, failures: [] }, checks, Date.now()).filter(
    ({ problem, isUnread }) => problem && (!checks.keys || isUnread),
  );
  const problems = [
    ...(live.damage ? [live.damage] : []),
    ...drafted.failures.map(({ message }) => message),
    ...misfits.map(({ name, problem }) => `${name}: ${problem}`),
  ];
  const { config } = drafted;
  const failed = drafted.failures.map(({ edit }) => edit);
  const description = describeEdits(edits);
  return { live, before: live.config, config, description, edits, problems, failed };
}

async function plan(workspace: Workspace, proposal: Proposal, open: OpenWorkspace): Promise<Plan> {
  const live = await workspace.refresh();
  if (proposal.kind === 'draft') return planDraft(workspace, live, proposal.draft);
  const step = { live, before: live.config, edits: [], problems: [] };
  if (proposal.kind === 'rollback') {
    return { ...step, ...(await copyOfVersion(workspace.options.writer, proposal.version)) };
  }
  const { config, revision } = await (await open(proposal.from)).refresh();
  const problems = config.entries.length ? [] : [`${proposal.from} is empty.`];
  const description = `Promote version ${revision.version} of ${proposal.from}`;
  return { ...step, config, description, problems };
}

function ticketOf({ live, config }: Plan): string {
  return digest(JSON.stringify([live.revision, config.document.source.text]));
}

/** The names whose value may differ for someone: by a change of their own, or of a condition. */
function affectedNames({ changes }: Review, ...configs: Config[]): string[] {
  const namesOf = (kind: Change['subject']): string[] =>
    changes.flatMap(({ subject, name }) => (subject === kind ? (name ?? []) : []));
  const conditions = new Set<unknown>(namesOf('condition'));
  const isReordered = changes.some(({ subject }) => subject === 'priority');
  const dependent = configs
    .flatMap(({ entries }) => entries)
    .filter(
      ({ values }) =>
        (isReordered && values.length > 1) ||
        values.some(({ condition }) => conditions.has(condition)),
    );
  return [...new Set([...namesOf('value'), ...dependent.map(({ name }) => name)])];
}

/** What others have published since a draft was begun. It is `null` if that cannot be told. */
async function changesSince(
  workspace: Workspace,
  live: Live,
  draft?: Draft,
): Promise<Change[] | null | undefined> {
  if (!draft?.base || draft.base.hash === live.revision.hash) return undefined;
  const base = await workspace.configAt(draft.base);
  return base ? [...compareConfigs(base, live.config)] : null;
}

/** What the target itself has against a plan. */
async function objectionsTo(
  workspace: Workspace,
  { live, config, description }: Plan,
): Promise<string[]> {
  const { head } = live;
  try {
    await workspace.options.writer.target.validate({
      config,
      description,
      base: head,
      force: head.isUnrecorded,
    });
    return [];
  } catch (error) {
    if (!(error instanceof CommandError)) throw error;
    return error instanceof LostRace ? [] : [error.message];
  }
}

function toMessages(findings: readonly Finding[]): string[] {
  const messages = findings.slice(0, MAX_MESSAGES).map(({ message, cure }) => `${message} ${cure}`);
  const rest = findings.length - messages.length;
  return rest ? [...messages, `And ${rest} more.`] : messages;
}

/** What a proposal would do to the target as it is now. */
export async function reviewProposal(
  workspace: Workspace,
  proposal: Proposal,
  open: OpenWorkspace,
): Promise<ReviewView> {
  const planned = await plan(workspace, proposal, open);
  const { live, before, config, edits = [], failed = [], description } = planned;
  const { writer, samples } = workspace.options;
  const { policy } = writer.checks;
  const reviewed = review(before, config, writer.checks, edits);
  const draft = proposal.kind === 'draft' ? proposal.draft : undefined;
  const theirs = await changesSince(workspace, live, draft);
  const errors = [...planned.problems, ...toMessages(reviewed.findings.filter(isError))];
  const [oldGate, gate] = [before, config].map((side) => gateInfo(side, policy, Date.now()));
  return {
    ticket: ticketOf(planned),
    changes: toChanges(reviewed.changes),
    dropped: reviewed.dropped,
    errors: errors.length ? errors : await objectionsTo(workspace, planned),
    warnings: [
      ...(theirs === null ? [BASE_IS_GONE] : []),
      ...reviewed.notes.slice(0, MAX_MESSAGES),
      ...toMessages(reviewed.findings.filter((finding) => !isError(finding))),
    ],
    gate,
    isGateChanged: JSON.stringify(oldGate) !== JSON.stringify(gate),
    reach: await reachOfChange([before, config], affectedNames(reviewed, before, config), samples),
    meanwhile: theirs ? toChanges(theirs) : undefined,
    clashes: findClashes({ edits, failed, changes: reviewed.changes }, theirs ?? [], policy),
    reason: description,
    author: writer.author ?? '',
  };
}

/** Publishes what was reviewed, and throws `LostRace` if that is no longer what would happen. */
export async function publishProposal(
  workspace: Workspace,
  { proposal, ticket, reason }: { proposal: Proposal; ticket: string; reason: string },
  open: OpenWorkspace,
): Promise<Output<'publish'>> {
  const planned = await plan(workspace, proposal, open);
  const { writer, webhook } = workspace.options;
  if (ticketOf(planned) !== ticket) throw new LostRace(planned.live.revision.version);
  if (planned.problems.length) throw new CommandError(FINDINGS, planned.problems.join(' '));

  const description = reason.trim() || undefined;
  const { version, review: reviewed } = await write(
    { ...writer, description },
    planned.live.head,
    planned,
  );
  if (proposal.kind === 'draft') workspace.drafts.save({ ...proposal.draft, edits: [] });
  const warning =
    webhook && version && (await announce(webhook, workspace.info.name, version, reviewed));
  return { version: version?.version, warning };
}
