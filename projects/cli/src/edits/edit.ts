/** Gives a name a value. */
export interface SetEdit {
  readonly op: 'set';
  readonly name: string;
  /** As it was typed. The key, or else the live value, decides whether `20` is text or a number. */
  readonly value: string;
  /** In a template: the condition whose value this is. */
  readonly condition?: string;
  /** In a template: also removes the values that conditions give. */
  readonly isForEveryone?: boolean;
  /** Adds the name even if it looks like a slip for another. */
  readonly isNew?: boolean;
}

/** Removes a name, or in a template one condition's value. */
export interface UnsetEdit {
  readonly op: 'unset';
  readonly name: string;
  readonly condition?: string;
}

/** From `at` on, which is in ISO 8601, a rollout reaches this share of users. */
export interface RampStep {
  readonly at: string;
  readonly percentage: number;
}

/** Turns a flag on for a share of users. */
export interface RolloutEdit {
  readonly op: 'rollout';
  readonly name: string;
  readonly percentage: number;
  readonly ramp?: readonly RampStep[];
  /** In a template: what that share gets, in place of `true`. */
  readonly value?: string;
}

/** The part of the update policy that an edit is for. Without either field, it is for everyone. */
export interface PolicyScope {
  readonly platform?: string;
  readonly condition?: string;
}

/** Closes the app from now on, or opens it. */
export interface MaintenanceEdit extends PolicyScope {
  readonly op: 'maintenance';
  readonly isOn: boolean;
  readonly title?: string;
  readonly message?: string;
  /** When the app opens again by itself, in ISO 8601. */
  readonly until?: string;
}

/** Forces or offers an update to the apps below a version. With `null`, it stops doing so. */
export interface VersionEdit extends PolicyScope {
  readonly op: 'require-version' | 'offer-version';
  readonly version: string | null;
  readonly message?: string;
}

/** Sets one field of the update policy, or with `null` removes it. */
export interface PolicyEdit extends PolicyScope {
  readonly op: 'policy';
  readonly field: string;
  readonly value: string | null;
}

/** Adds a condition to a template, as its last, or gives one another expression. */
export interface ConditionEdit {
  readonly op: 'condition';
  readonly name: string;
  readonly expression: string;
}

/** Removes a condition, and the values under it. */
export interface RemoveConditionEdit {
  readonly op: 'remove-condition';
  readonly name: string;
}

/** Gives a condition the priority just above another, or with `null` the lowest. */
export interface MoveConditionEdit {
  readonly op: 'move-condition';
  readonly name: string;
  readonly above: string | null;
}

/** A variant without a value leaves its users as they were. */
export interface Variant {
  readonly id: string;
  readonly value?: string;
}

export interface Experiment {
  readonly id: string;
  /** The percentage of the condition's users that take part. */
  readonly exposure: number;
  readonly variants: readonly Variant[];
}

/** Makes a parameter's value under a condition an experiment, or changes that. */
export interface ExperimentEdit {
  readonly op: 'experiment';
  readonly name: string;
  readonly condition: string;
  readonly experiment: Experiment;
}

/** A change to a config, as plain data, so that it can be kept and applied to a later version. */
export type Edit =
  | SetEdit
  | UnsetEdit
  | RolloutEdit
  | MaintenanceEdit
  | VersionEdit
  | PolicyEdit
  | ConditionEdit
  | RemoveConditionEdit
  | MoveConditionEdit
  | ExperimentEdit;
