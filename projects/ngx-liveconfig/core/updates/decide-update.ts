import { own } from '../model/json-value';
import { compareVersions, isVersion } from './compare-versions';
import { pickText } from './localized-text';
import { isStoreUrl, PolicyIssue, readUpdatePolicy, UpdatePolicy } from './update-policy';

// A day, as a literal because bundlers keep arithmetic even where it is unused.
const DEFAULT_NOTICE = 86_400_000;

/** What a policy means for an app. `idle` means that there is no policy, or no version to judge. */
export type UpdateKind =
  'idle' | 'upToDate' | 'optionalUpdate' | 'forceUpdate' | 'maintenance' | 'patchReady';

/** The app that a policy is applied to. */
export interface UpdateSituation {
  readonly currentVersion: string | undefined;
  /** Picks the store URL and the overrides. Default: `'web'`. */
  readonly platform?: string;
  /** Picks texts from maps by language. Default: `'en'`. */
  readonly language?: string;
  /** Epoch milliseconds, for windows and deadlines. Default: the device's time. */
  readonly now?: number;
  /** Whether a new version has been downloaded and waits for a restart. */
  readonly isPatchReady?: boolean;
  /** Store URLs by platform, for a policy that has none. */
  readonly storeUrls?: Readonly<Record<string, string | undefined>>;
}

/** Maintenance that is due soon. Times are epoch milliseconds. */
export interface MaintenanceNotice {
  readonly start: number;
  readonly end?: number;
  readonly message?: string;
}

/** What to do about a policy. Texts are the policy's own, if it has any. Times are epoch milliseconds. */
export interface UpdateDecision {
  readonly kind: UpdateKind;
  /** True for maintenance and a forced update. */
  readonly isBlocking: boolean;
  readonly title?: string;
  readonly message?: string;
  readonly currentVersion?: string;
  readonly minVersion?: string;
  readonly latestVersion?: string;
  /** Release notes, for an optional or forced update. */
  readonly notes?: string;
  readonly notesFormat: 'text' | 'html';
  readonly storeUrl?: string;
  /** When an optional update becomes forced. */
  readonly deadline?: number;
  /** When maintenance is expected to end, unless that time has passed. */
  readonly expectedEnd?: number;
  readonly notice?: MaintenanceNotice;
  /** The next time at which the same policy may give another decision. */
  readonly nextChangeAt?: number;
  /** The parts of the policy that were ignored, and why. */
  readonly issues: readonly PolicyIssue[];
}

function decideMaintenance(
  policy: UpdatePolicy,
  now: number,
  language?: string,
): Pick<UpdateDecision, 'notice' | 'expectedEnd'> & { isOn: boolean; times: number[] } {
  const { maintenance_start: start = -Infinity, maintenance_end: end = Infinity } = policy;
  const isWanted = policy.maintenance_mode ?? !!pickText(policy.maintenance_message);
  if (!isWanted || start >= end || now >= end) return { isOn: false, times: [] };

  const noticeStart = policy.maintenance_notice_start ?? start - DEFAULT_NOTICE;
  const expected = policy.maintenance_expected_end ?? end;
  const expectedEnd = expected > now && expected < Infinity ? expected : undefined;
  const times = [noticeStart, start, expected, end];
  if (now >= start) return { isOn: true, expectedEnd, times };
  const notice = {
    start,
    end: expectedEnd,
    message: pickText(policy.maintenance_notice, language),
  };
  return { isOn: false, notice: now >= noticeStart ? notice : undefined, times };
}

function decideVersion(policy: UpdatePolicy, current: string | undefined, now: number): UpdateKind {
  if (!isVersion(current)) return 'idle';
  const isBelow = (version?: string): boolean => compareVersions(current, version) === -1;
  const isBlocked = policy.blocked_versions?.some(
    (version) => compareVersions(current, version) === 0,
  );
  if (isBlocked || isBelow(policy.min_version)) return 'forceUpdate';
  if (!isBelow(policy.latest_version)) return 'upToDate';
  return now >= (policy.force_update_after ?? Infinity) ? 'forceUpdate' : 'optionalUpdate';
}

/**
 * Decides what a raw policy, an object or JSON text, means for an app. Maintenance comes first, then
 * a forced update, an optional one and a ready patch. Nothing unreadable blocks, and nothing throws.
 */
export function decideUpdate(raw: unknown, situation: UpdateSituation): UpdateDecision {
  const { currentVersion, platform = 'web', language, now = Date.now() } = situation;
  const read = readUpdatePolicy(raw, platform);
  const policy = read.policy ?? {};
  const { isOn, times, notice, expectedEnd } = decideMaintenance(policy, now, language);

  let kind = isOn
    ? 'maintenance'
    : read.policy
      ? decideVersion(policy, currentVersion, now)
      : 'idle';
  if (situation.isPatchReady && (kind === 'idle' || kind === 'upToDate')) kind = 'patchReady';
  const prefixes = {
    maintenance: 'maintenance',
    forceUpdate: 'force_update',
    optionalUpdate: 'optional_update',
  } as const;
  const prefix = own(prefixes, kind);
  const deadline = kind === 'optionalUpdate' ? policy.force_update_after : undefined;
  const nextChangeAt = Math.min(...[...times, deadline ?? Infinity].filter((time) => time > now));

  return {
    kind,
    isBlocking: kind === 'maintenance' || kind === 'forceUpdate',
    title: prefix && pickText(policy[`${prefix}_title`], language),
    message: prefix && pickText(policy[`${prefix}_message`], language),
    currentVersion,
    minVersion: policy.min_version,
    latestVersion: policy.latest_version,
    notes: prefix && !isOn ? pickText(policy.patch_notes, language) : undefined,
    notesFormat: policy.patch_notes_format ?? 'text',
    storeUrl: [policy.store_urls, situation.storeUrls]
      .map((urls) => own(urls ?? {}, platform))
      .find(isStoreUrl),
    deadline,
    expectedEnd,
    notice,
    nextChangeAt: nextChangeAt < Infinity ? nextChangeAt : undefined,
    issues: read.issues,
  };
}
