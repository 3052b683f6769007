import { SourceSnapshot } from 'ngx-liveconfig/core';
import { ɵEngine, ɵio, ɵjson, ɵmembershipOf } from 'ngx-liveconfig/internal';

type RawParameters = Readonly<
  Record<string, { defaultValue?: { value?: unknown }; conditionalValues?: object }>
>;
type Groups = Readonly<Record<string, { readonly parameters?: unknown } | null>>;

/**
 * Takes the update policy and the kill switches from a template that cannot be compiled because a
 * chunk is missing. Those with conditions, and all other names, keep the values that they have.
 */
export function takeUrgentValues(engine: ɵEngine, { values, sequence }: SourceSnapshot): void {
  const groups = [values, ...Object.values((values['parameterGroups'] ?? {}) as Groups)];
  const all: RawParameters = Object.assign({}, ...groups.map((group) => group?.parameters));
  const { fetched } = engine.state();
  const next = { ...fetched.values };
  let isComplete = true;
  for (const name of ɵmembershipOf(engine).app.reader.immediateNames) {
    const parameter = ɵjson.own(all, name);
    // A path is part of another parameter's value, which must not be masked.
    const isListed = parameter || Object.hasOwn(next, name);
    if (Object.keys(parameter?.conditionalValues ?? {}).length) isComplete = false;
    else if (isListed) next[name] = parameter?.defaultValue?.value;
  }
  if (!values['parameters'] || !ɵjson.changedNames(fetched.values, next).length) return;
  // A policy that the gate holds from another user must outrank an answer that lacks one.
  const at = isComplete ? engine.now() : 0;
  // No template has this marker, so none that is held is evaluated over these values.
  ɵio.handIn(engine, { ...fetched, values: next, marker: '', sequence }, at);
}
