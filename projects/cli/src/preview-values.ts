import {
  ConfigContext,
  ConfigKey,
  ConfigScheduler,
  ConfigValues,
  createConfigClient,
} from 'ngx-liveconfig/core';
import { ɵjson, ɵkeys, ɵnextStepOf, ɵshareOf } from 'ngx-liveconfig/internal';
import { appReader, ownWords } from './input/app-reader';
import { Config } from './input/read-config';
import { writeJson } from './input/write-json';
import { leavesOf } from './keys/key-paths';
import { AppKeys } from './keys/load-keys';
import { hasPercentage, holdsRollout, isRollout, isRolloutKey } from './keys/rollouts';

/** Why a flag with a percentage is on or off. `isOn` is missing while the user is not known. */
export interface Rollout {
  readonly percentage: number;
  readonly isOn?: boolean;
  readonly reason: string;
  /** The next step of its ramp. `at` is in epoch milliseconds. */
  readonly next?: ReturnType<typeof ɵnextStepOf>;
}

/** Who asks, and when. */
type Moment = ConfigContext & { readonly now: number };

/** What one user gets for a name. */
export interface Outcome {
  readonly value: unknown;
  /** The value with its numbers as the file has them, where it comes straight from there. */
  readonly written?: unknown;
  readonly rollout?: Rollout;
  /** With keys: whether the key falls back on its default, and what it refused. */
  readonly isDefault?: boolean;
  readonly issue?: string;
}

/** The value as JSON, if there is one. */
export function jsonOf({ value, written = value }: Outcome): string | undefined {
  return value === undefined ? undefined : writeJson({ body: value, written });
}

/** `decided` is the answer of the app's own key, which may have a bucket in place of the id. */
function toRollout(name: string, raw: unknown, { id, now }: Moment, decided?: boolean): Outcome {
  const hasCome = (at: number): boolean => at <= now;
  const percentage = ɵshareOf(raw, hasCome) ?? 0;
  const next = ɵnextStepOf(raw, hasCome);
  const share = `on for ${percentage}% of users`;
  if (percentage % 100 && !id) {
    const reason = `${share}; give the context an "id" to see one of them`;
    return { value: raw, rollout: { percentage, reason, next } };
  }
  const place = ɵkeys.percentileOf(name, id ?? '');
  const isOn = decided ?? place < percentage;
  const where = `, and this user is ${isOn ? 'among' : 'not among'} them`;
  const reason = percentage % 100 ? share + where : share;
  return { value: isOn, rollout: { percentage, isOn, reason, next } };
}

/** The file's own names, and the flags with a percentage inside its objects. */
export function outcomesOf(
  config: Config,
  values: ConfigValues,
  moment: Moment,
): Map<string, Outcome> {
  const outcomes = new Map<string, Outcome>();
  for (const entry of config.entries) {
    const { name } = entry;
    const value = ɵjson.own(values, name);
    const written = config.template ? value : entry.values.at(0)?.written;
    outcomes.set(name, isRollout(value) ? toRollout(name, value, moment) : { value, written });
    if (config.template || !holdsRollout(value)) continue;
    for (const leaf of leavesOf(config, [entry])) {
      const [{ value: raw }] = leaf.values;
      if (isRollout(raw)) outcomes.set(leaf.name, toRollout(leaf.name, raw, moment));
    }
  }
  return outcomes;
}

/** A decoder of the app's may return anything, a cycle included. */
function toData(value: unknown): unknown {
  try {
    const plain = value instanceof Set || value instanceof Uint8Array ? [...value] : value;
    const text = JSON.stringify(plain instanceof Map ? [...plain] : plain);
    return text && JSON.parse(text);
  } catch {
    return String(value);
  }
}

/** Real timers, on a clock that shows one time. */
function stoppedAt(now: number): ConfigScheduler {
  return {
    now: () => now,
    schedule(work, delay) {
      const timer = setTimeout(work, delay);
      return { unsubscribe: () => clearTimeout(timer) };
    },
  };
}

/** What each of the app's keys reads, asked of a real client. */
export async function outcomesOfKeys(
  config: Config,
  values: ConfigValues,
  context: Moment,
  { keys, derived }: AppKeys,
): Promise<Map<string, Outcome>> {
  const byName = new Map<string, ConfigKey>(keys.map((key) => [key.name, key]));
  const rollouts = new Map(derived.filter(isRolloutKey).map((key) => [key.inputs[0], key]));
  const written = config.template ? undefined : config.document.writtenValues;
  const notes = appReader.notesOn({ written }, { values }, (all) => ({ values: all as object }));
  const client = createConfigClient({
    source: { fetch: async () => ({ values, ...notes }) },
    keys: [...byName.values()],
    context,
    scheduler: stoppedAt(context.now),
    logger: { warn: () => undefined },
  });
  await client.start();
  const outcomes = [...byName].map(([name, key]): [string, Outcome] => {
    const { value: decoded, source, issue } = client.details(rollouts.get(key) ?? key);
    const raw = ɵjson.valueAt(values, name);
    const isFlag = key.type === 'boolean' || rollouts.has(key);
    if (isFlag && !issue && hasPercentage(raw)) {
      return [name, toRollout(name, raw, context, decoded === true)];
    }
    const isDefault = source === 'default';
    return [name, { value: toData(decoded), isDefault, issue: issue && ownWords(issue) }];
  });
  client.destroy();
  return new Map(outcomes);
}
