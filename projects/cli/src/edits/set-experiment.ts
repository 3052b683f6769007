import { ConfigValues } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { valueAt } from '../input/read-config';
import { Content, partAt, toPart, withFields, withPart } from './content';
import { Experiment, ExperimentEdit } from './edit';
import { assertCondition, findParameter, NO_OTHER_FORM, placeOfBranch } from './template-values';

const variantsOf = (raw: unknown): ConfigValues[] =>
  [valueAt(raw, ['variantValue'])].flat().filter(ɵjson.isRecord);

/** Reads an `experimentValue`. */
export function toExperiment(raw: ConfigValues): Experiment {
  return {
    id: String(raw['experimentId']),
    exposure: Number(raw['exposurePercent'] ?? 100),
    variants: variantsOf(raw).map(({ variantId, value }) => ({
      id: String(variantId),
      value: typeof value === 'string' ? value : undefined,
    })),
  };
}

/** What the edit does not speak of, such as a variant's weight, stays. */
export function setExperiment(content: Content, edit: ExperimentEdit): Content {
  const { name, condition, experiment } = edit;
  assertCondition(content, condition);
  const place = placeOfBranch(findParameter(content, name).place, condition);
  const branch = partAt(content, place) ?? toPart({});
  const old = partAt(branch, ['experimentValue']) ?? toPart({});
  const variantValue = experiment.variants.map(({ id, value }) => {
    const earlier = variantsOf(old.body).find(({ variantId }) => String(variantId) === id);
    const noChange = value === undefined || undefined;
    return withFields(toPart(earlier ?? { variantId: id }), { value, noChange }).body;
  });
  const isImplied = experiment.exposure === 100 && !partAt(old, ['exposurePercent']);
  const exposurePercent = isImplied ? undefined : experiment.exposure;
  const { body } = withFields(old, { experimentId: experiment.id, exposurePercent, variantValue });
  const form = { ...NO_OTHER_FORM, value: undefined, experimentValue: body };
  return withPart(content, place, withFields(branch, form));
}
