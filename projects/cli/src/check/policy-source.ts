import { ConfigValues, UpdatePolicy } from 'ngx-liveconfig/core';
import { ɵtoPolicyObject } from 'ngx-liveconfig/internal';
import { CommandError, MISUSE } from '../command';
import { Branch, Config } from '../input/read-config';
import { branchesAt } from '../keys/key-paths';
import { splitPair } from '../parse-arguments';
import { suggest } from '../suggest';

export const DEFAULT_POLICY_NAME = 'update_policy';

// A record, so that the compiler notices when the library gains a field.
export const POLICY_FIELDS = Object.keys({
  min_version: 0,
  latest_version: 0,
  blocked_versions: 0,
  force_update_after: 0,
  force_update_title: 0,
  force_update_message: 0,
  optional_update_title: 0,
  optional_update_message: 0,
  patch_notes: 0,
  patch_notes_format: 0,
  maintenance_mode: 0,
  maintenance_title: 0,
  maintenance_message: 0,
  maintenance_start: 0,
  maintenance_end: 0,
  maintenance_expected_end: 0,
  maintenance_notice: 0,
  maintenance_notice_start: 0,
  store_urls: 0,
  platforms: 0,
} satisfies Record<keyof UpdatePolicy | 'platforms', 0>);

export const POLICY_OPTIONS = {
  policy: { type: 'string' },
  'policy-field': { type: 'string', multiple: true },
} as const;

export const POLICY_HELP = `      --policy NAME       The name that holds the update policy (default: ${DEFAULT_POLICY_NAME})
      --policy-field F=N  The name N holds the policy's field F; repeat for each field`;

/** The values of {@link POLICY_OPTIONS}. */
export interface PolicyOptions {
  readonly policy?: string;
  readonly 'policy-field'?: readonly string[];
}

/** Where the update policy is, as in the options `key` and `fields` of `withUpdateGate`. */
export interface PolicySource {
  readonly names: readonly string[];
  /** Names by field, if the policy is spread over several. */
  readonly fields?: ReadonlyMap<string, string>;
  /** Puts the raw policy together. */
  read(valueOf: (name: string) => unknown): unknown;
}

export function toPolicySource(options: PolicyOptions): PolicySource {
  const { policy: name = DEFAULT_POLICY_NAME, 'policy-field': pairs } = options;
  if (!pairs) return { names: [name], read: (valueOf) => valueOf(name) };
  const fields = new Map(
    pairs.map((pair) => splitPair('--policy-field', pair, 'min_version=minimum_app_version')),
  );
  const stranger = [...fields.keys()].find((field) => !POLICY_FIELDS.includes(field));
  if (stranger) {
    const message = `An update policy has no field "${stranger}".`;
    throw new CommandError(MISUSE, message + suggest(stranger, POLICY_FIELDS));
  }
  return {
    names: [...fields.values()],
    fields,
    read(valueOf) {
      const policy = Object.fromEntries([...fields].map(([field, from]) => [field, valueOf(from)]));
      // With a switch mapped, a message that stands ready does not close the app by itself.
      if (fields.has('maintenance_mode')) policy['maintenance_mode'] ||= false;
      return policy;
    },
  };
}

/** The fields of a raw policy. One that cannot be read has none, which `decideUpdate` reports. */
export function policyFieldsOf(raw: unknown): ConfigValues {
  try {
    return ɵtoPolicyObject(raw) ?? {};
  } catch {
    return {};
  }
}

/** A raw policy that some user can get, and the branch that gives it. */
export interface FoundPolicy {
  readonly raw: unknown;
  readonly branch: Branch;
  /** The branch that one of the source's names adds to it. */
  readonly branchOf: (name: string | undefined) => Branch | undefined;
}

/** Fields that have names of their own are taken as one condition would set them. */
export function policiesOf(config: Config, source: PolicySource): FoundPolicy[] {
  const held = source.names.map((name) => ({ name, values: branchesAt(config, name) ?? [] }));
  return held.flatMap((entry) =>
    entry.values.map((branch) => {
      const branchOf = (name: string | undefined): Branch | undefined => {
        if (name === entry.name) return branch;
        const values = held.find((other) => other.name === name)?.values ?? [];
        const same = values.filter(({ condition }) => condition === branch.condition);
        return (
          same.find(({ variant }) => variant === branch.variant) ??
          values.find(({ condition }) => condition === undefined)
        );
      };
      return { raw: source.read((name) => branchOf(name)?.value), branch, branchOf };
    }),
  );
}
