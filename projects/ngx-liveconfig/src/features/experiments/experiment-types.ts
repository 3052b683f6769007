/** The first time that a user has met a variant. */
export interface Exposure {
  readonly experiment: string;
  readonly variant: string;
  /** The context's `id`, or the installation id. */
  readonly userId: string;
}

/** Options of {@link withExperiments}. */
export interface ExperimentsOptions {
  /**
   * Called once per user and variant, after the app has read one of its values. It may call
   * `inject()`. The user's other devices report it again, and so do two tabs that read at the same
   * moment.
   */
  readonly onExposure?: (exposure: Exposure) => void;
  /** With `'manual'`, a variant applies only once the app accepts it. Default: `'automatic'`. */
  readonly enrolment?: 'automatic' | 'manual';
  /** Milliseconds after which an offer lapses until the next launch. Default: 10,000. */
  readonly decisionTimeout?: number;
}

/** Where the user stands in an experiment. */
export interface ExperimentState {
  readonly id: string;
  /** `outside` means that the source has assigned no variant. */
  readonly state: 'enrolled' | 'outside' | 'offered' | 'expired' | 'declined' | 'forced';
  /** The variant whose values the user gets. */
  readonly variant?: string;
  /** The variant that the source has assigned. */
  readonly assigned?: string;
  /** Every variant that the source has told of. */
  readonly variants: readonly string[];
  /** The names whose values the experiment decides. */
  readonly names: readonly string[];
}
