/** A product and its version, such as a browser. */
export interface NamedVersion {
  readonly name: string;
  readonly version?: string;
}

/** Who is asking. Sources and conditions read it; of its fields only `id` is stored. */
export interface ConfigContext {
  /** The user. Without it, a random installation id stands in. */
  readonly id?: string;
  /** Such as `production`. Each environment has its own values. */
  readonly environment?: string;
  /** Keeps apps on one origin apart. Without it, the page's base href does. */
  readonly appId?: string;
  readonly appVersion?: string;
  readonly appBuild?: string;
  /** Such as `web`, `ios` or `android`. */
  readonly platform?: string;
  /** An ISO 3166-1 alpha-2 code. */
  readonly country?: string;
  /** A language tag, such as `de-AT`. */
  readonly language?: string;
  readonly deviceCategory?: string;
  readonly browser?: NamedVersion;
  readonly os?: NamedVersion;
  readonly userProperties?: Readonly<Record<string, string | number | boolean | null | undefined>>;
  readonly signals?: Readonly<Record<string, string | number | boolean | null | undefined>>;
  readonly audiences?: readonly string[];
  readonly segments?: readonly string[];
  /** Epoch milliseconds. */
  readonly firstOpenAt?: number;
  /** Epoch milliseconds that conditions take for the present. */
  readonly now?: number;
}
