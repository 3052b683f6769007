import { compileTemplate } from 'ngx-liveconfig/targeting';
import * as z from 'zod/mini';
import { compareConfigs } from '../compare-configs';
import { emptyConfig } from '../edits/apply-edits';
import { Edit } from '../edits/edit';
import { HttpError } from '../server/route';
import { Api, Input, Output, TargetInfo } from './api';
import { toChanges } from './change-rows';
import { draftSchema } from './edit-schema';
import { defaultOf } from './editors';
import { previewUser } from './preview-user';
import { OpenWorkspace, publishProposal, reviewProposal } from './publishing';
import { reachOf } from './reach';
import { keysByName } from './value-rows';
import { toView } from './view';
import { Drafted, Workspace } from './workspace';

/** Answers one call, whose input has not been checked yet. */
export type Call = (input: unknown) => Promise<unknown>;

const target = z.string();
const onDraft = { target, draft: draftSchema };
const proposal = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('draft'), draft: draftSchema }),
  z.object({ kind: z.literal('rollback'), version: z.int() }),
  z.object({ kind: z.literal('promotion'), from: z.string() }),
]);

function parse<T>(schema: z.ZodMiniType<T>, input: unknown): T {
  const { data, error } = schema.safeParse(input);
  if (error) throw new HttpError(400, `"${error.issues[0].path.join('.')}" has the wrong form.`);
  return data;
}

async function checkExpression(input: unknown): Promise<Output<'expression'>> {
  const { expression } = parse(z.object({ expression: z.string() }), input);
  const { issues } = await compileTemplate({ conditions: [{ name: 'new', expression }] });
  const issue = issues.find(({ severity }) => severity === 'error');
  return { problem: issue && `${issue.message} ${issue.hint}` };
}

function defaultsOf({ options }: Workspace): Edit[] {
  return [...keysByName(options.writer.checks).values()].flatMap((key) => {
    const value = defaultOf(key);
    return value === undefined ? [] : [{ op: 'set', name: key.name, value }];
  });
}

/** The calls of the console's page, by name. */
export function toCalls(
  targets: readonly TargetInfo[],
  open: OpenWorkspace,
): Record<keyof Api, Call> {
  function on<Name extends Exclude<keyof Api, 'targets' | 'expression'>>(
    _name: Name,
    schema: z.ZodMiniType<Input<Name>>,
    answer: (workspace: Workspace, input: Input<Name>) => Promise<Output<Name>>,
  ): Call {
    return async (input) => {
      const data = parse(schema, input);
      return answer(await open(data.target), data);
    };
  }
  const drafted = async (workspace: Workspace, edits: readonly Edit[]): Promise<Drafted> =>
    workspace.draft(await workspace.live(), edits);

  return {
    targets: async () => ({ targets }),
    expression: checkExpression,
    drafts: on('drafts', z.object({ target }), async ({ drafts }) => drafts.list()),
    view: on(
      'view',
      z.object({ ...onDraft, refresh: z.optional(z.boolean()) }),
      async (workspace, { draft, refresh }) => {
        const warning = workspace.drafts.save(draft);
        if (refresh) await workspace.refresh();
        return toView(
          await drafted(workspace, draft.edits),
          workspace.options.writer.checks,
          warning,
        );
      },
    ),
    revision: on(
      'revision',
      z.object({ target }),
      async (workspace) => (await workspace.refresh()).revision,
    ),
    defaults: on('defaults', z.object({ target }), async (workspace) => defaultsOf(workspace)),
    reach: on(
      'reach',
      z.object({ ...onDraft, name: z.string() }),
      async (workspace, { draft, name }) =>
        reachOf((await drafted(workspace, draft.edits)).config, name, workspace.options.samples),
    ),
    preview: on(
      'preview',
      z.object({ ...onDraft, context: z.string() }),
      async (workspace, { draft, context }) =>
        previewUser(
          (await drafted(workspace, draft.edits)).config,
          context,
          workspace.options.writer.checks,
        ),
    ),
    history: on(
      'history',
      z.object({ target, limit: z.int() }),
      async ({ options }, { limit }) => (await options.writer.target.history(limit)).versions,
    ),
    difference: on(
      'difference',
      z.object({ target, version: z.int() }),
      async ({ options }, { version }) => {
        const { target: place, as } = options.writer;
        const after = await place.read(version, as);
        const before = await (version > 1 ? place.read(version - 1, as) : emptyConfig(after.kind));
        return toChanges([...compareConfigs(before, after)]);
      },
    ),
    review: on('review', z.object({ target, proposal }), (workspace, input) =>
      reviewProposal(workspace, input.proposal, open),
    ),
    publish: on(
      'publish',
      z.object({ target, proposal, ticket: z.string(), reason: z.string() }),
      (workspace, input) => publishProposal(workspace, input, open),
    ),
  };
}
