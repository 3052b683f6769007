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

/** A change to a config, as plain data, so that it can be kept and applied to a later version. */
export type Edit = SetEdit | UnsetEdit | RolloutEdit | MaintenanceEdit | VersionEdit;
