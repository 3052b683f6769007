import { ConfigContext } from 'ngx-liveconfig/core';
import type { CompiledTemplate } from 'ngx-liveconfig/targeting';
import { toLocalTime, toText } from '../panel/format';

const DAY = 86_400_000;

export interface Field {
  readonly id: string;
  readonly label: string;
  readonly type?: 'datetime-local';
  readonly suggestions?: readonly string[];
}

const FIELD_LIST = [
  { id: 'id', label: 'User id' },
  { id: 'deviceCategory', label: 'Device', suggestions: ['Desktop', 'Mobile', 'Tablet'] },
  { id: 'country', label: 'Country' },
  { id: 'language', label: 'Language' },
  { id: 'appVersion', label: 'App version' },
  { id: 'appBuild', label: 'App build' },
  { id: 'appId', label: 'App id' },
  { id: 'platform', label: 'Platform', suggestions: ['web', 'android', 'ios'] },
  {
    id: 'os',
    label: 'OS',
    suggestions: ['Android', 'Chrome OS', 'iOS', 'Linux', 'Macintosh', 'Windows'],
  },
  { id: 'osVersion', label: 'OS version' },
  { id: 'browser', label: 'Browser', suggestions: ['Chrome', 'Edge', 'Firefox', 'Safari'] },
  { id: 'browserVersion', label: 'Browser version' },
  { id: 'audiences', label: 'Audiences (a, b)' },
  { id: 'segments', label: 'Segments (a, b)' },
  { id: 'now', label: 'Date and time (empty for now)', type: 'datetime-local' },
  { id: 'firstOpenAt', label: 'First opened', type: 'datetime-local' },
] as const;

export type FieldId = (typeof FIELD_LIST)[number]['id'];
export const FIELDS: readonly (Field & { readonly id: FieldId })[] = FIELD_LIST;

export interface Property {
  readonly kind: 'signals' | 'userProperties';
  readonly name: string;
  readonly value: string;
}

/** A context as the form holds it. An empty field is a missing one. */
export interface ContextDraft {
  readonly fields: Readonly<Record<FieldId, string>>;
  readonly properties: readonly Property[];
  readonly isNewUser: boolean;
  /** By experiment. `null` keeps the user out. */
  readonly variants: Readonly<Record<string, string | null>>;
}

/** The context's properties, and an empty one for each other that a condition reads. */
function propertiesOf(context: ConfigContext, template: CompiledTemplate | undefined): Property[] {
  const expressions = template?.conditions.map(({ expression }) => expression).join('\n') ?? '';
  const read = [...expressions.matchAll(/(customSignal|userProperty)\s*\[\s*(['"])(.+?)\2/g)];
  return (['userProperties', 'signals'] as const).flatMap((kind) => {
    const element = kind === 'signals' ? 'customSignal' : 'userProperty';
    const asked = read.filter((match) => match[1] === element).map((match) => [match[3], '']);
    const all = { ...Object.fromEntries(asked), ...context[kind] };
    return Object.entries(all).map(([name, value]) => ({ kind, name, value: toText(value) }));
  });
}

export function toDraft(context: ConfigContext, template?: CompiledTemplate): ContextDraft {
  const { os, browser } = context;
  const flat: Partial<Record<FieldId, unknown>> = {
    ...context,
    os: os?.name,
    osVersion: os?.version,
    browser: browser?.name,
    browserVersion: browser?.version,
    audiences: context.audiences?.join(', '),
    segments: context.segments?.join(', '),
    now: toLocalTime(context.now),
    firstOpenAt: toLocalTime(context.firstOpenAt),
  };
  const fields = Object.fromEntries(FIELDS.map(({ id }) => [id, toText(flat[id])]));
  return {
    fields: fields as ContextDraft['fields'],
    properties: propertiesOf(context, template),
    isNewUser: false,
    variants: {},
  };
}

export function toContext(
  { fields, properties, isNewUser }: ContextDraft,
  present: number,
): ConfigContext {
  const text = (id: FieldId): string | undefined => fields[id].trim() || undefined;
  const time = (id: FieldId): number | undefined => Date.parse(fields[id]) || undefined;
  const list = (id: FieldId): string[] | undefined => text(id)?.split(/\s*,\s*/);
  const named = (id: 'os' | 'browser'): ConfigContext['os'] =>
    text(id) ? { name: fields[id].trim(), version: text(`${id}Version`) } : undefined;
  const record = (wanted: Property['kind']): Record<string, string> =>
    Object.fromEntries(
      properties
        .filter(({ kind, value }) => kind === wanted && value)
        .map(({ name, value }) => [name.trim(), value]),
    );
  const now = time('now') ?? present;
  return {
    id: text('id'),
    deviceCategory: text('deviceCategory'),
    country: text('country'),
    language: text('language'),
    appVersion: text('appVersion'),
    appBuild: text('appBuild'),
    appId: text('appId'),
    platform: text('platform'),
    os: named('os'),
    browser: named('browser'),
    audiences: list('audiences'),
    segments: list('segments'),
    signals: record('signals'),
    userProperties: record('userProperties'),
    now,
    firstOpenAt: isNewUser ? now : time('firstOpenAt'),
  };
}

/** Brings the signals that `browserContext()` derives in line with the dates and the version. */
export function withDerivedSignals(
  draft: ContextDraft,
  present: number,
  firstVersion: unknown,
): ContextDraft {
  const { now = present, firstOpenAt, appVersion } = toContext(draft, present);
  const derived = new Map<string, unknown>([
    ['day_of_week', new Date(now).toLocaleDateString('en', { weekday: 'long' }).toLowerCase()],
    ['days_since_install', firstOpenAt && Math.max(Math.floor((now - firstOpenAt) / DAY), 0)],
    ['first_version', draft.isNewUser ? appVersion : firstVersion],
  ]);
  return {
    ...draft,
    properties: draft.properties.map((property) =>
      property.kind === 'signals' && derived.has(property.name)
        ? { ...property, value: toText(derived.get(property.name)) }
        : property,
    ),
  };
}
