import { ɵjson, ɵtoSteps } from 'ngx-liveconfig/internal';
import { Finding } from '../finding';
import { Config, Entry } from '../input/read-config';
import { fieldsOf } from '../keys/key-paths';
import { isMeantAsRamp, mayBeObject } from '../keys/rollouts';

function* checkEntry(config: Config, entry: Entry, hasKeys: boolean): Generator<Finding> {
  const { name, values } = entry;
  const ramps = values.filter(({ value }) => isMeantAsRamp(value));
  if (!ramps.length) {
    for (const field of fieldsOf(entry)) yield* checkEntry(config, field, hasKeys);
  }
  for (const { value, path } of ramps) {
    try {
      const steps = ɵtoSteps(value).sort(
        ([a, from = -Infinity], [b, to = -Infinity]) => from - to || a - b,
      );
      const fall = steps.findIndex(([share], index) => index && share < steps[index - 1][0]);
      if (fall < 0) continue;
      yield config.document.find(path, {
        severity: 'warning',
        code: 'falling-ramp',
        message: `The ramp of "${name}" has ${steps[fall][0]}% after ${steps[fall - 1][0]}%, but a ramp never lowers a share.`,
        cure: 'Remove the step. To reach fewer users, lower "rollout_percentage" and remove the ramp.',
      });
    } catch (error) {
      // The app's keys know better whether this is a flag, and report it themselves.
      if (hasKeys) continue;
      yield config.document.find(path, {
        severity: 'error',
        code: 'invalid-value',
        message: `The ramp of "${name}" cannot be read: ${ɵjson.messageOf(error)}.`,
        cure: 'Mend it; the app would ignore this value. If it is no flag, check it with --keys.',
      });
    }
  }
}

/** Finds ramps that an app would refuse, and steps that do nothing. */
export function* checkRamps(config: Config, hasKeys: boolean): Generator<Finding> {
  for (const entry of config.entries) {
    if (entry.values.some(({ value }) => mayBeObject(value)))
      yield* checkEntry(config, entry, hasKeys);
  }
}
