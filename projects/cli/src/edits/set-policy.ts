import { compareVersions, ConfigValues, decideUpdate } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { CommandError, MISUSE } from '../command';
import { valueAt } from '../input/read-config';
import { JsonContent } from '../input/read-json';
import { suggest } from '../suggest';
import { App } from './app';
import { Content, openPart, partAt, toPart, withFields, withPart } from './content';
import { MaintenanceEdit, PolicyEdit, VersionEdit } from './edit';
import { assertNoList } from './names';
import { defaultPolicy, updatePolicy } from './policy-values';

const PLATFORMS = ['android', 'ios', 'macos', 'windows', 'linux', 'web'];

/** What is left of an earlier window would keep a new closing from taking effect. */
const NO_WINDOW = {
  maintenance_start: undefined,
  maintenance_end: undefined,
  maintenance_expected_end: undefined,
};

const platformsOf = (policy: JsonContent): string[] =>
  Object.keys(openPart(partAt(policy, ['platforms']))?.body ?? {});

/** Apps take a misspelt start or end for the real one, and may stay open because of it. */
function misspeltTimes(fields: JsonContent | undefined): ConfigValues {
  const isMisspelt = (field: string): boolean =>
    !(field in NO_WINDOW) &&
    !decideUpdate({ [field]: 'never', maintenance_mode: true }, { currentVersion: '1' }).isBlocking;
  const names = Object.keys(fields?.body ?? {}).filter(isMisspelt);
  return Object.fromEntries(names.map((name) => [name, undefined]));
}

function given(fields: ConfigValues): ConfigValues {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}

/** A platform's fields lie over the common ones, so it takes `null` to be rid of one of those. */
function withFieldsFor(
  policy: JsonContent,
  platform: string | undefined,
  fields: ConfigValues,
): JsonContent {
  if (platform === undefined) return withFields(policy, fields);
  const own = Object.entries(fields).map(([field, value]) => [
    field,
    value ?? (partAt(policy, [field]) ? null : undefined),
  ]);
  const path = ['platforms', platform];
  return withPart(
    policy,
    path,
    withFields(partAt(policy, path) ?? toPart({}), Object.fromEntries(own)),
  );
}

/** An app may name its platform as it likes, so only a likely slip is refused. */
function assertPlatform(content: Content, platform: string | undefined, app: App): void {
  const known = [...PLATFORMS, ...platformsOf(toPart(defaultPolicy(content, app.policy)))];
  const near = platform === undefined || known.includes(platform) ? '' : suggest(platform, known);
  if (near && !app.force)
    throw new CommandError(MISUSE, `There is no platform "${platform}".${near}`);
}

export function setMaintenance(content: Content, edit: MaintenanceEdit, app: App): Content {
  const { isOn, title, message, until, platform, condition } = edit;
  assertPlatform(content, platform, app);
  assertNoList(content, app.policy.names, app);
  const texts = given({ maintenance_title: title, maintenance_message: message });
  const hasSwitch = app.policy.fields?.has('maintenance_mode') ?? true;
  // Without a switch, it is the message that closes the app.
  const state = hasSwitch
    ? { maintenance_mode: isOn }
    : { maintenance_message: isOn ? (message ?? 'We will be back soon.') : undefined };
  const fields = { ...texts, ...state, ...NO_WINDOW, maintenance_end: isOn ? until : undefined };
  const none = Object.fromEntries(Object.keys(fields).map((field) => [field, undefined]));

  const update = (policy: JsonContent): JsonContent => {
    if (!isOn && !Object.keys(policy.body as object).length) return policy;
    const scope = platform === undefined ? policy : partAt(policy, ['platforms', platform]);
    const edited = withFieldsFor(policy, platform, { ...fields, ...misspeltTimes(scope) });
    if (platform !== undefined) return edited;
    // An edit for everyone also holds on a platform that had its own say.
    return platformsOf(edited).reduce((rest, other) => {
      const own = partAt(rest, ['platforms', other]);
      if (!own?.body) return rest;
      const cleared = withFields(own, { ...none, ...misspeltTimes(own) });
      return withPart(rest, ['platforms', other], cleared);
    }, edited);
  };
  return updatePolicy(content, app.policy, update, condition);
}

export function setVersion(content: Content, edit: VersionEdit, app: App): Content {
  const { op, version, message, platform, condition } = edit;
  if (version !== null && compareVersions(version, version) === undefined) {
    throw new CommandError(
      MISUSE,
      `"${version}" is no version. Give one such as 2.1.0, or "none".`,
    );
  }
  assertPlatform(content, platform, app);
  assertNoList(content, app.policy.names, app);
  const isRequired = op === 'require-version';
  const field = isRequired ? 'min_version' : 'latest_version';
  const texts = given({ [`${isRequired ? 'force' : 'optional'}_update_message`]: message });
  const common = defaultPolicy(content, app.policy)[field];

  const update = (policy: JsonContent, isException: boolean): JsonContent => {
    const own = valueAt(policy.body, [field]);
    // A condition with a version of its own is likely about another app, with other numbers.
    if (isException && own != null && own !== common) return policy;
    const edited = withFieldsFor(policy, platform, { [field]: version ?? undefined, ...texts });
    const latest =
      valueAt(edited.body, ['platforms', platform ?? '', 'latest_version']) ??
      valueAt(edited.body, ['latest_version']);
    const isPastLatest = isRequired && version && compareVersions(version, String(latest)) === 1;
    return isPastLatest ? withFieldsFor(edited, platform, { latest_version: version }) : edited;
  };
  return updatePolicy(content, app.policy, update, condition);
}

export function setPolicyField(content: Content, edit: PolicyEdit, app: App): Content {
  const { field, value, platform, condition } = edit;
  const update = (policy: JsonContent): JsonContent => {
    const read = (name: string): unknown =>
      valueAt(policy.body, ['platforms', platform ?? '', name]) ?? valueAt(policy.body, [name]);
    const isDecided = read('maintenance_mode') != null;
    // Without a switch the message decides, and editing a text must neither close nor open the app.
    // Where fields have names of their own, the switch either always decides or does not exist.
    const isPinned = field === 'maintenance_message' && !app.policy.fields && !isDecided;
    const pin = isPinned ? { maintenance_mode: !!read(field) } : {};
    // A text may be a map by language.
    const texts = openPart(toPart(value))?.body;
    const next = ɵjson.isRecord(texts) ? texts : (value ?? undefined);
    return withFieldsFor(policy, platform, { ...pin, [field]: next });
  };
  return updatePolicy(content, app.policy, update, condition);
}
