import { UpdateDecision } from 'ngx-liveconfig/core';

/** Something that the gate shows. */
export type UpdateSurface =
  'maintenance' | 'forceUpdate' | 'optionalUpdate' | 'patchReady' | 'maintenanceNotice';

/** The policy's decision, and what the gate makes of it for this user on this route. */
export interface UpdateState extends UpdateDecision {
  /** Whether the app is closed right now: false on an open route, and for someone who may bypass. */
  readonly isBlocking: boolean;
  /** The one thing to show, if any. What the user has put off keeps its `kind` but has no surface. */
  readonly surface?: UpdateSurface;
  /** `failed` means that an update was tried, and this is still the old version. */
  readonly progress: 'none' | 'updating' | 'failed';
  /** True if it has `failed` because a reload brought the old version back. */
  readonly isNotDeployed?: boolean;
  /** The language that texts were picked for. */
  readonly language: string;
}

/** Something that the gate or its user did, for analytics. Later versions may add types. */
export interface UpdateEvent {
  readonly type:
    | 'shown'
    | 'dismissed'
    | 'update-tapped'
    | 'later-tapped'
    | 'snoozed'
    | 'skipped'
    | 'patch-applied';
  /** The state in which it happened. */
  readonly state: UpdateState;
}

/** Names what a surface offers, so that putting one offer off does not hide the next. */
export function offerOf(decision: UpdateDecision, surface: UpdateSurface, patch?: string): string {
  if (surface === 'maintenanceNotice') return `notice ${decision.notice?.start}`;
  return surface === 'patchReady' ? `patch ${patch}` : `version ${decision.latestVersion}`;
}
