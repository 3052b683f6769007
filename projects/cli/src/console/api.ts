// What the console's page and the command say to each other. Both come in one package, so this
// is no stored format and no promise. Values travel as the text that an editor shows.
import { Edit, Experiment, RampStep } from '../edits/edit';

/** The live config at one moment. The hash tells a file that was edited by hand. */
export interface Revision {
  readonly version: number;
  readonly hash: string;
}

/** Edits that are not yet published. */
export interface Draft {
  readonly id: string;
  /** What was live when the first edit was made. */
  readonly base?: Revision;
  readonly edits: readonly Edit[];
}

/** A draft that another page has left. */
export interface KeptDraft extends Draft {
  readonly savedAt: string;
  /** Whether the command that it was made with has ended. */
  readonly isOrphan: boolean;
}

export interface TargetInfo {
  readonly name: string;
  readonly address: string;
  /** The same in every run, for keeping drafts apart. */
  readonly id: string;
}

export interface VersionInfo {
  readonly version: number;
  readonly publishedAt: string;
  readonly description: string;
  readonly author?: string;
}

export interface GateInfo {
  readonly isClosed: boolean;
  /** Whether some versions are blocked until they update. */
  readonly isForcing: boolean;
  readonly text: string;
}

export interface Editor {
  readonly type: 'switch' | 'number' | 'choice' | 'text' | 'json';
  readonly choices?: readonly string[];
}

export interface Rollout {
  readonly percentage: number;
  /** The steps that are still to come. */
  readonly ramp: readonly RampStep[];
}

/** What a parameter gives under one condition. */
export interface BranchRow {
  readonly condition: string;
  readonly text?: string;
  /** The share of the condition's users that gets the text, if not all. */
  readonly percentage?: number;
  readonly experiment?: Experiment;
  /** Whether it is a step of the row's rollout. */
  readonly isStep?: boolean;
}

/** A name, as it is with the draft. */
export interface ValueRow {
  readonly name: string;
  readonly group?: string;
  readonly description?: string;
  readonly editor: Editor;
  /** Missing where the app's default holds. */
  readonly text?: string;
  readonly liveText?: string;
  readonly appDefault?: string;
  readonly rollout?: Rollout;
  readonly branches: readonly BranchRow[];
  /** Whether it is a whole parameter of a template, which can differ by condition. */
  readonly isParameter: boolean;
  readonly isChanged: boolean;
  /** Whether the app's keys are known, and none reads it. */
  readonly isUnread: boolean;
  /** Why the app would refuse the value. */
  readonly problem?: string;
}

export interface ConditionRow {
  readonly name: string;
  readonly expression: string;
  readonly uses: number;
  readonly isChanged: boolean;
  readonly problem?: string;
}

export interface PolicyRow {
  readonly condition?: string;
  readonly fields: Readonly<Record<string, unknown>>;
}

/** Everything that the page shows of a target with a draft. */
export interface View {
  readonly revision: Revision;
  readonly isTemplate: boolean;
  readonly isEmpty: boolean;
  readonly hasKeys: boolean;
  readonly latest?: VersionInfo;
  readonly liveGate: readonly GateInfo[];
  readonly gate: readonly GateInfo[];
  readonly values: readonly ValueRow[];
  readonly conditions: readonly ConditionRow[];
  readonly policies: readonly PolicyRow[];
  readonly livePolicies: readonly PolicyRow[];
  readonly gateProblems: readonly string[];
  readonly changeCount: number;
  /** What the page should know about the target or the draft as a whole. */
  readonly warnings: readonly string[];
}

/** The share of users, from 0 to 1, that gets a value. */
export interface Share {
  readonly text?: string;
  readonly share: number;
}

export interface Reach {
  readonly shares: readonly Share[];
  /** What the figures rest on. */
  readonly basis: string;
}

export interface ChangeRow {
  /** The value or condition that changes, if it is one. */
  readonly name?: string;
  readonly label: string;
  readonly before?: string;
  readonly after?: string;
}

export interface Changes {
  readonly rows: readonly ChangeRow[];
  readonly total: number;
}

/** A write that waits for its review. */
export type Proposal =
  | { readonly kind: 'draft'; readonly draft: Draft }
  | { readonly kind: 'rollback'; readonly version: number }
  | { readonly kind: 'promotion'; readonly from: string };

/** Someone else has changed what the draft changes. */
export interface Clash {
  readonly label: string;
  readonly theirs: readonly ChangeRow[];
  /** The places in the draft of the edits that would replace theirs. */
  readonly edits: readonly number[];
}

export interface ReviewView {
  /** Stands for exactly what was reviewed. A publish is refused if that has changed. */
  readonly ticket: string;
  readonly changes: Changes;
  readonly dropped: readonly string[];
  readonly errors: readonly string[];
  readonly warnings: readonly string[];
  readonly gate: readonly GateInfo[];
  readonly isGateChanged: boolean;
  /** The share of users for whom each name changes, and for whom anything does. */
  readonly reach: {
    readonly share: number;
    readonly byName: readonly (readonly [name: string, share: number])[];
    readonly basis: string;
  };
  /** What others have published since the draft was begun. */
  readonly meanwhile?: Changes;
  readonly clashes: readonly Clash[];
  readonly reason: string;
  readonly author: string;
}

export interface UserValue {
  readonly name: string;
  readonly text: string;
  readonly reasons: readonly string[];
}

interface OnTarget {
  readonly target: string;
}

interface OnDraft extends OnTarget {
  readonly draft: Draft;
}

/** Each call, with what it takes and what it gives. */
export interface Api {
  targets: [object, { readonly targets: readonly TargetInfo[] }];
  /** Checks a condition's expression. */
  expression: [{ readonly expression: string }, { readonly problem?: string }];
  drafts: [OnTarget, readonly KeptDraft[]];
  /** Also keeps the draft. With `refresh` it reads the target again. */
  view: [OnDraft & { readonly refresh?: boolean }, View];
  /** Reads the target again, and says only where it stands. */
  revision: [OnTarget, Revision];
  defaults: [OnTarget, readonly Edit[]];
  reach: [OnDraft & { readonly name: string }, Reach];
  preview: [
    OnDraft & { readonly context: string },
    { readonly values: readonly UserValue[]; readonly gate: string },
  ];
  history: [OnTarget & { readonly limit: number }, readonly VersionInfo[]];
  difference: [OnTarget & { readonly version: number }, Changes];
  review: [OnTarget & { readonly proposal: Proposal }, ReviewView];
  publish: [
    OnTarget & { readonly proposal: Proposal; readonly ticket: string; readonly reason: string },
    { readonly version?: number; readonly warning?: string },
  ];
}

export type Input<Call extends keyof Api> = Api[Call][0];
export type Output<Call extends keyof Api> = Api[Call][1];
