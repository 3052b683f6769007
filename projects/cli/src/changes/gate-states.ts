import { decideUpdate } from 'ngx-liveconfig/core';
import { ɵjson, ɵtoTime } from 'ngx-liveconfig/internal';
import { policiesOf, policyFieldsOf, PolicySource } from '../check/policy-source';
import { quote } from '../finding';
import { Config, valueAt } from '../input/read-config';
import { branchesAt, conditionsWithout } from '../keys/key-paths';

/** What the gate does for one group of users. Without a condition and a platform, that is all others. */
export interface GateState {
  readonly condition?: string;
  readonly platform?: string;
  readonly isClosed: boolean;
  readonly minVersion?: string;
  readonly latestVersion?: string;
  /** All of it, in words. */
  readonly summary: string;
}

const toIso = (time: number): string => new Date(time).toISOString().replace('.000', '');

function stateOf(raw: unknown, platform: string, now: number): GateState {
  const decide = (time: number): ReturnType<typeof decideUpdate> =>
    decideUpdate(raw, { currentVersion: undefined, platform, now: time });
  const { kind, message, minVersion, latestVersion, issues } = decide(now);
  if (issues.some(({ field }) => !field)) {
    return {
      isClosed: false,
      summary: 'as its last valid policy says, since this one cannot be read',
    };
  }
  const common = policyFieldsOf(raw);
  const own = valueAt(policyFieldsOf(common['platforms']), [platform]);
  const fields = { ...common, ...(ɵjson.isRecord(own) ? own : {}) };
  const [start, end, deadline] = ['maintenance_start', 'maintenance_end', 'force_update_after'].map(
    (field) => ɵtoTime(fields[field]),
  );
  const until = end > now ? ` until ${toIso(end)}` : '';
  const blocked = [fields['blocked_versions'] ?? []].flat().join(', ');
  const offer = deadline <= now ? 'must update' : 'are offered an update';
  const isClosed = kind === 'maintenance';
  const parts = [
    isClosed
      ? `closed for maintenance${until}${message ? `, saying ${quote(message)}` : ''}`
      : 'open',
    start > now &&
      decide(start).kind === 'maintenance' &&
      `maintenance from ${toIso(start)}${until}`,
    minVersion && `versions below ${minVersion} must update`,
    blocked && `versions ${blocked} must update`,
    latestVersion &&
      latestVersion !== minVersion &&
      `versions below ${latestVersion} ${offer}${deadline > now ? `, and forced from ${toIso(deadline)}` : ''}`,
  ];
  return { isClosed, minVersion, latestVersion, summary: parts.filter(Boolean).join('; ') };
}

/** The policies of conditions that leave the whole policy, or one of its fields, to the app. */
function policiesWithGaps(
  config: Config,
  source: PolicySource,
): { condition: string; raw: unknown }[] {
  const valueOf = (name: string, condition: string): unknown => {
    if (conditionsWithout(config, name).includes(condition)) return undefined;
    const under = (wanted?: string): unknown =>
      branchesAt(config, name)?.find((branch) => branch.condition === wanted)?.value;
    return under(condition) ?? under();
  };
  return source.names
    .flatMap((name) => conditionsWithout(config, name))
    .map((condition) => ({ condition, raw: source.read((name) => valueOf(name, condition)) }));
}

/** The gate for everyone, followed by each condition and platform for which it differs. */
export function gateStates(config: Config, source: PolicySource, now: number): GateState[] {
  const policies = [
    ...policiesOf(config, source).map(({ branch: { condition }, raw }) => ({ condition, raw })),
    ...policiesWithGaps(config, source),
  ];
  const common = policies.find(({ condition }) => condition === undefined)?.raw;
  const usual = stateOf(common, '', now);
  const others = policies.flatMap(({ condition, raw }) => {
    const own = stateOf(raw, '', now);
    const platforms = Object.keys(policyFieldsOf(policyFieldsOf(raw)['platforms']))
      .map((platform) => ({ condition, platform, ...stateOf(raw, platform, now) }))
      .filter(({ summary }) => summary !== own.summary);
    return own.summary === usual.summary ? platforms : [{ condition, ...own }, ...platforms];
  });
  return [usual, ...new Map(others.map((state) => [JSON.stringify(state), state])).values()];
}

export function describeGateState({ condition, platform, summary }: GateState): string {
  const scope = `${condition === undefined ? '' : ` under "${condition}"`}${platform ? ` on ${platform}` : ''}`;
  return `The app${scope} is ${summary}.`;
}
