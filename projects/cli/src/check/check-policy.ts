import { compareVersions, ConfigKey, ConfigValues, decideUpdate } from 'ngx-liveconfig/core';
import { ɵjson, ɵtoTime } from 'ngx-liveconfig/internal';
import { Finding, Problem } from '../finding';
import { Config } from '../input/read-config';
import { closest } from '../suggest';
import { policiesOf, policyFieldsOf, POLICY_FIELDS, PolicySource } from './policy-source';

/** The commands that put a field where it belongs. */
const COMMANDS: readonly (readonly [RegExp, string])[] = [
  [/^maintenance_(mode|message|title|end)$/, 'maintenance on'],
  [/^min_version$/, 'require-version VERSION'],
  [/^latest_version$/, 'offer-version VERSION'],
];

/** A problem with a field such as `platforms.ios.min_version`. */
interface FieldProblem extends Problem {
  readonly field: string;
}

function problem(
  severity: Problem['severity'],
  field: string,
  message: string,
  cure: string,
): FieldProblem {
  return { severity, code: 'update-policy', field, message, cure };
}

function* checkNames(fields: ConfigValues, prefix: string): Generator<FieldProblem> {
  for (const field of Object.keys(fields).filter((name) => !POLICY_FIELDS.includes(name))) {
    const meant = closest(field, POLICY_FIELDS);
    const message = `An update policy has no field "${prefix}${field}", so it is ignored.`;
    yield meant
      ? problem('error', prefix + field, message, `Write "${meant}".`)
      : problem('warning', prefix + field, message, 'Remove it, unless your own code reads it.');
  }
}

function* checkPlatform(
  raw: unknown,
  platform: string,
  own: ConfigValues,
): Generator<FieldProblem> {
  // At the end of time all maintenance is over, and so hides nothing.
  const situation = { platform, now: Infinity };
  const decision = decideUpdate(raw, { ...situation, currentVersion: undefined });
  for (const { field, message } of decision.issues) {
    // A misspelt name has been reported by `checkNames`.
    const [name] = field.replace(`platforms.${platform}.`, '').split('.');
    if (name && !POLICY_FIELDS.includes(name)) continue;
    yield problem('error', field, message, 'Mend the value, or remove it.');
  }

  /** A contradiction belongs to the platform only if the platform sets one of its fields. */
  function clash(fields: string[], message: string, cure: string): FieldProblem {
    const field = fields.find((name) => Object.hasOwn(own, name));
    return field
      ? problem('error', `platforms.${platform}.${field}`, `On ${platform}: ${message}`, cure)
      : problem('error', fields[0], message, cure);
  }
  const { minVersion: min, latestVersion: latest } = decision;
  if (compareVersions(min, latest) === 1) {
    yield clash(
      ['min_version', 'latest_version'],
      `The minimum version ${min} is above the latest, ${latest}, so no update lets a user in.`,
      'Lower "min_version", or raise "latest_version" once that version is out.',
    );
  } else if (latest && decideUpdate(raw, { ...situation, currentVersion: latest }).isBlocking) {
    yield clash(
      ['blocked_versions', 'latest_version'],
      `The latest version, ${latest}, is blocked, so no update lets its users in.`,
      'Take it out of "blocked_versions", or raise "latest_version".',
    );
  }
  const fields = { ...policyFieldsOf(raw), ...own };
  if (ɵtoTime(fields['maintenance_start']) >= ɵtoTime(fields['maintenance_end'])) {
    yield clash(
      ['maintenance_end', 'maintenance_start'],
      'Maintenance ends before it starts, so it never applies.',
      'Put "maintenance_end" after "maintenance_start".',
    );
  }
}

function* checkRaw(raw: unknown): Generator<FieldProblem> {
  const policy = policyFieldsOf(raw);
  const platforms = Object.entries(policyFieldsOf(policy['platforms']));
  yield* checkNames(policy, '');
  // No platform has an empty name, so this checks what the others get.
  yield* checkPlatform(raw, '', {});
  for (const [platform, given] of platforms) {
    const own = ɵjson.isRecord(given) ? given : {};
    yield* checkNames(own, `platforms.${platform}.`);
    yield* checkPlatform(raw, platform, own);
  }
}

/** Checks the update policy in every branch and for every platform that it names. */
export function checkPolicy(config: Config, source: PolicySource): Finding[] {
  return policiesOf(config, source).flatMap(({ branch, branchOf, raw }) =>
    [...checkRaw(raw)].map(({ field, ...found }) => {
      const steps = field.split('.');
      const holder = source.fields ? branchOf(source.fields.get(steps.shift() ?? '')) : branch;
      return config.document.find([...(holder ?? branch).path, ...steps], found);
    }),
  );
}

/** A field of the policy that stands among the other names closes nothing. */
export function checkStrayFields(
  { byName, document }: Config,
  { names, fields }: PolicySource,
  keys: readonly ConfigKey[] = [],
): Finding[] {
  const read = [...names, ...keys.map(({ name }) => name)];
  return POLICY_FIELDS.filter((field) => field !== 'platforms' && !read.includes(field)).flatMap(
    (field) => {
      const entry = byName.get(field);
      if (!entry) return [];
      const command = COMMANDS.find(([pattern]) => pattern.test(field))?.[1];
      const move = fields ? 'Remove it' : `Move it into "${names[0]}"`;
      const stray = {
        severity: 'warning',
        code: 'stray-policy-field',
        message: `"${field}" is outside the update policy, so the gate ignores it.`,
        cure: `${move}${command ? `, or run "liveconfig ${command}"` : ''}. If the app reads it with the gate's "fields", give --policy-field ${field}=${field}.`,
      } as const;
      return [document.find(entry.path, stray, 'name')];
    },
  );
}
