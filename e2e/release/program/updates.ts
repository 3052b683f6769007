import { HttpInterceptorFn } from '@angular/common/http';
import { Component, inject } from '@angular/core';
import { CanActivateFn } from '@angular/router';
import {
  compareVersions,
  decideUpdate,
  LocalizedText,
  MaintenanceNotice,
  PolicyIssue,
  UpdateDecision,
  UpdatePolicy,
  UpdateSituation,
} from 'ngx-liveconfig/core';
import {
  PATCH_SOURCE,
  PatchSource,
  RcUpdate,
  RcUpdateCard,
  RcUpdateGate,
  RcUpdateTemplate,
  UpdateGate,
  updateGateGuard,
  updateGateInterceptor,
  UpdateGateOptions,
  UpdateLabels,
  UpdateLayouts,
  UpdateState,
  UpdateView,
  withUpdateGate,
} from 'ngx-liveconfig/updates';
import { Observable, of } from 'rxjs';
import { keys } from './keys';

const text: LocalizedText = { en: 'Hello' };
export const policy: UpdatePolicy = {
  min_version: '1',
  latest_version: '2',
  blocked_versions: ['1.1'],
  force_update_after: 0,
  force_update_title: text,
  force_update_message: 'a',
  optional_update_title: text,
  optional_update_message: text,
  maintenance_mode: true,
  maintenance_start: 0,
  maintenance_end: 0,
  maintenance_expected_end: 0,
  maintenance_title: text,
  maintenance_message: text,
  maintenance_notice: text,
  maintenance_notice_start: 0,
  patch_notes: text,
  patch_notes_format: 'html',
  store_urls: { ios: '/' },
};
const situation: UpdateSituation = {
  currentVersion: '1',
  isPatchReady: true,
  language: 'en',
  now: 0,
  platform: 'ios',
  storeUrls: { ios: undefined },
};
const decision: UpdateDecision = decideUpdate(policy, situation);
decision.issues satisfies readonly PolicyIssue[];
decision.notice satisfies MaintenanceNotice | undefined;
compareVersions('1', null) satisfies -1 | 0 | 1 | undefined;

const options: UpdateGateOptions = {
  currentVersion: async () => '1',
  autoReload: true,
  bypass: () => false,
  environments: ['production'],
  fields: { min_version: keys.text, platforms: 'platforms' },
  key: 'policy',
  language: () => 'en',
  onUpdate: ({ kind }: UpdateState) => kind,
  openRoutes: ['/help', /status/],
  platform: 'ios',
  recheckInterval: 1,
  snoozeDuration: 1,
  storeUrls: { ios: '/' },
};
const patches: PatchSource = { ready$: of('1'), apply: async () => 1, check: async () => 1 };

export const features = [withUpdateGate(options), withUpdateGate({ currentVersion: '1' })];
export const guard: CanActivateFn = updateGateGuard;
export const interceptor: HttpInterceptorFn = updateGateInterceptor;

/** A whole translation, which a new required label would break. */
const labels: UpdateLabels = {
  checking: '',
  checkNow: '',
  currentVersion: '',
  deadline: '',
  dismiss: '',
  expectedEnd: '',
  failed: '',
  forceUpdateMessage: '',
  forceUpdateTitle: '',
  later: '',
  maintenanceMessage: '',
  maintenanceNoticeMessage: '',
  maintenanceNoticeTitle: '',
  maintenanceTitle: '',
  newVersion: '',
  notes: '',
  noticeStart: '',
  noticeWindow: '',
  optionalUpdateMessage: '',
  optionalUpdateTitle: '',
  patchReadyMessage: '',
  patchReadyTitle: '',
  readLess: '',
  readMore: '',
  retry: '',
  skipVersion: '',
  stillClosed: '',
  update: '',
  updating: '',
};

@Component({
  selector: 'app-updates',
  imports: [RcUpdate, RcUpdateCard, RcUpdateGate, RcUpdateTemplate],
  providers: [{ provide: PATCH_SOURCE, useValue: patches }],
  template: `
    <rc-update-gate [labels]="labels" [layouts]="layouts">
      <ng-template rcUpdateTemplate="maintenance" let-view>{{ titleOf(view) }}</ng-template>
    </rc-update-gate>
    <rc-update-card [labels]="{ later: 'Not now' }" />
    <button *rcUpdate="let view; labels: labels" (click)="view.update()">{{ view.message }}</button>
  `,
})
export class Updates {
  readonly labels = labels;
  readonly layouts: UpdateLayouts = {
    forceUpdate: 'dialog',
    maintenance: 'sheet',
    maintenanceNotice: 'banner',
    optionalUpdate: 'auto',
    patchReady: 'none',
  };
  readonly titleOf = ({ title }: UpdateView): string => title;

  constructor() {
    const gate = inject(UpdateGate);
    [gate.state(), gate.applyPolicy(policy)] satisfies UpdateState[];
    gate.state$ satisfies Observable<UpdateState>;
    gate.checkNow() satisfies Promise<UpdateState>;
    gate.events$.subscribe(({ state }) => state.isBlocking || gate.snooze(1));
  }
}
