import { computed, inject, linkedSignal, Signal } from '@angular/core';
import { compareVersions } from 'ngx-liveconfig/core';
import { UpdateGate } from '../gate/update-gate';
import { UpdateState } from '../gate/update-state';
import { describeSchedule } from './describe-schedule';
import { completeLabels, UpdateLabels } from './update-labels';

/** What a template gets: the state, its texts and its actions. */
export interface UpdateView {
  readonly state: UpdateState;
  readonly labels: UpdateLabels;
  /** The policy's title, else the label. Empty while there is no surface. */
  readonly title: string;
  /** The policy's message, else the label. Empty while there is no surface. */
  readonly message: string;
  /** The deadline, the expected return or the maintenance window, as a line of text. */
  readonly schedule?: string;
  /** The highest version that the policy names, if it is above the running one. */
  readonly newVersion?: string;
  /** How far this view's `checkNow()` has got for this surface. */
  readonly check: 'none' | 'checking' | 'checked';
  readonly update: () => Promise<void>;
  readonly later: () => void;
  readonly skipVersion: () => void;
  readonly checkNow: () => Promise<void>;
}

function newVersionOf(state: UpdateState): string | undefined {
  return [state.latestVersion, state.minVersion]
    .filter((version) => compareVersions(version, state.currentVersion) === 1)
    .sort((a, b) => compareVersions(b, a) ?? 0)[0];
}

export function injectUpdateView(
  givenLabels: Signal<Partial<UpdateLabels> | null | undefined>,
): Signal<UpdateView> {
  const gate = inject(UpdateGate);
  const check = linkedSignal({
    source: computed(() => gate.state().surface),
    computation: (): UpdateView['check'] => 'none',
  });
  const actions = {
    update: () => gate.update(),
    later: () => gate.later(),
    skipVersion: () => gate.skipVersion(),
    checkNow: async () => {
      if (check() === 'checking') return;
      check.set('checking');
      try {
        await gate.checkNow();
      } finally {
        if (check() === 'checking') check.set('checked');
      }
    },
  };

  return computed(() => {
    const state = gate.state();
    const { surface } = state;
    const labels = completeLabels(givenLabels());
    // Under a notice, the state's own texts are those of an update that was put off.
    const texts: { title?: string; message?: string } | undefined =
      surface === 'maintenanceNotice' ? state.notice : state;
    return {
      ...actions,
      state,
      labels,
      title: surface ? (texts?.title ?? labels[`${surface}Title`]) : '',
      message: surface ? (texts?.message ?? labels[`${surface}Message`]) : '',
      schedule: describeSchedule(state, labels),
      newVersion: newVersionOf(state),
      check: check(),
    };
  });
}
