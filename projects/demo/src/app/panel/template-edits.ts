import { Draft } from 'immer';

interface Parameter {
  readonly defaultValue?: { readonly value?: string };
  readonly conditionalValues?: Readonly<
    Record<string, { readonly rolloutValue?: { readonly percent?: number } }>
  >;
}

/** The parts of a template that the panel shows and edits. */
export interface Template {
  readonly version?: { readonly versionNumber?: string };
  readonly parameters?: Readonly<Record<string, Parameter>>;
}

/** A template holds every value as text. */
export function toText(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

/** Sets what those get who meet no condition. `undefined` removes the parameter. */
export function setDefault(draft: Draft<Template>, name: string, value: unknown): void {
  const parameters = (draft.parameters ??= {});
  if (value === undefined) delete parameters[name];
  else (parameters[name] ??= {}).defaultValue = { value: toText(value) };
}

/** A parameter's rollout. That of a draft can be edited. */
export function rolloutOf(
  template: Template | undefined,
  name: string,
): { percent?: number } | undefined {
  const values = Object.values(template?.parameters?.[name]?.conditionalValues ?? {});
  return values.find(({ rolloutValue }) => rolloutValue)?.rolloutValue;
}

/** Numbers each edit, as Firebase does. */
export function raiseVersion(draft: Draft<Template>): void {
  const version = (draft.version ??= {});
  version.versionNumber = `${(Number(version.versionNumber) || 0) + 1}`;
}
