import { customKey, derivedKey, ReadableKey } from 'ngx-liveconfig/core';
import { ɵtoPolicyObject } from 'ngx-liveconfig/internal';
import { UpdateGateOptions } from './update-gate-options';

export const DEFAULT_POLICY_KEY = 'update_policy';

/** The raw policy. Its fields are judged one by one later, so that a bad one spoils no other. */
export function policyKey({ key = DEFAULT_POLICY_KEY, fields }: UpdateGateOptions): ReadableKey {
  const options = { activation: 'immediate', group: 'Updates' } as const;
  if (!fields) return customKey(key, ɵtoPolicyObject, undefined, options);
  const keys = Object.entries(fields).map(([field, source]): [string, ReadableKey] => [
    field,
    typeof source === 'string' ? customKey(source, (raw) => raw, undefined, options) : source,
  ]);
  // With a switch mapped, a message that stands ready must not close the app by itself.
  const policy = derivedKey(Object.fromEntries(keys), (values) =>
    fields.maintenance_mode
      ? { ...values, maintenance_mode: values['maintenance_mode'] || false }
      : values,
  );
  // A key of the app's falls back when it cannot read a time, which would close the app too soon
  // or for good.
  const isTime = keys.map(([field]) => /^maintenance_(start|end)$/.test(field));
  return {
    ...policy,
    ɵresolve([inputs, context], previous) {
      const marked = inputs.map((input, index) =>
        isTime[index] && input.issue ? { ...input, value: 'unreadable' } : input,
      );
      return policy.ɵresolve([marked, context], previous);
    },
  };
}
