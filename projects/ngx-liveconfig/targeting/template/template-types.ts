import { ConfigContext, ExperimentAssignment } from 'ngx-liveconfig/core';

/** Something wrong with a template. With no condition, parameter or group, it is about the whole. */
export interface TemplateIssue {
  /** An error changes what users get. A warning is a form that works but is doubtful, or that Firebase refuses. */
  readonly severity: 'error' | 'warning';
  readonly message: string;
  /** What to do about it. */
  readonly hint: string;
  /** The way to the place in the JSON. */
  readonly path: readonly (string | number)[];
  readonly condition?: string;
  readonly parameter?: string;
  /** A parameter group that cannot be read. */
  readonly group?: string;
  /** The place in a condition's expression, from 1. */
  readonly column?: number;
}

/** Gives a personalised value as text, or `undefined` to fall through to the next one. */
export type Personalizer = (request: {
  readonly personalizationId: string;
  readonly parameter: string;
  readonly context: ConfigContext;
}) => string | undefined;

/** Options of {@link compileTemplate} and {@link templateSource}. */
export interface TemplateOptions {
  /** Resolves `personalizationValue`, whose values Firebase does not export. */
  readonly personalize?: Personalizer;
}

/** Options of one evaluation. */
export interface ResolveOptions {
  /** Variants by experiment id, to use in place of the assigned ones. `null` keeps the user out. */
  readonly variants?: Readonly<Record<string, string | null>>;
}

/** One candidate for a parameter's value. */
export interface ExplanationStep {
  /** Missing for the default value. */
  readonly condition?: string;
  readonly outcome: 'won' | 'false' | 'passed' | 'outranked';
  readonly reason: string;
}

/** Why a parameter has its value. */
export interface Explanation {
  /** Missing if the app's own default applies. */
  readonly value?: string;
  /** The condition that won, if one did. */
  readonly condition?: string;
  /** Every candidate, in order of priority. */
  readonly steps: readonly ExplanationStep[];
}

/** A template's answer for one context. */
export interface ResolvedTemplate {
  readonly values: Readonly<Record<string, string>>;
  /** The experiments whose conditions the user meets, by id. */
  readonly experiments: Readonly<Record<string, ExperimentAssignment>>;
  /** The next time at which a date condition flips. */
  readonly nextChangeAt?: number;
  /** `undefined` if the template has no such parameter. */
  readonly explain: (name: string) => Explanation | undefined;
}

/** A parameter, as tools list it. */
export interface TemplateParameter {
  readonly name: string;
  readonly valueType: 'STRING' | 'BOOLEAN' | 'NUMBER' | 'JSON';
  readonly group?: string;
  readonly description?: string;
  /** Every text that it can take, in order of priority. */
  readonly values: readonly {
    readonly value: string;
    readonly condition?: string;
    readonly variant?: string;
    readonly path: TemplateIssue['path'];
  }[];
}

/** A template that has been read, and can be evaluated any number of times. */
export interface CompiledTemplate {
  readonly issues: readonly TemplateIssue[];
  readonly version?: string;
  /** In order of priority. A tree is shown as an expression. */
  readonly conditions: readonly { readonly name: string; readonly expression: string }[];
  readonly parameters: readonly TemplateParameter[];
  /** The ids of each experiment's variants. */
  readonly experiments: Readonly<Record<string, readonly string[]>>;
  /** Pure and synchronous. Without `now` in the context, it takes the device's time. */
  readonly resolve: (context: ConfigContext, options?: ResolveOptions) => ResolvedTemplate;
}
