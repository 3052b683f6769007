export type * from '../../../../cli/src/console/api';
export type { Edit, Experiment, RampStep, Variant } from '../../../../cli/src/edits/edit';
