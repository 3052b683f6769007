import { inject } from '@angular/core';
import { ForcedGateState } from 'ngx-liveconfig/core';
import { ɵEngine, ɵfeatures } from 'ngx-liveconfig/internal';
import { GateState } from './gate-state';
import { UpdateGate } from './update-gate';

const FORCED_PATCH = 'forced';
const HOUR = 3_600_000;

function policyFor(state: ForcedGateState, current: string, now: number): object {
  const next = `${Number(/\d+/.exec(current)?.[0] ?? 0) + 1}.0.0`;
  if (state === 'maintenance') return { maintenance_mode: true };
  if (state === 'maintenanceNotice')
    return { maintenance_mode: true, maintenance_start: now + HOUR };
  if (state === 'forceUpdate') return { min_version: next, latest_version: next };
  return { latest_version: state === 'optionalUpdate' ? next : '0' };
}

/** Lets devtools and tests put the gate in any state. */
export function createGateForcing(): InstanceType<typeof ɵfeatures.GateForcing> {
  const engine = inject(ɵEngine);
  const gate = inject(UpdateGate);
  const { patch } = inject(GateState);
  return {
    force(state, policy) {
      patch.update((id) =>
        state === 'patchReady' ? (id ?? FORCED_PATCH) : id === FORCED_PATCH ? undefined : id,
      );
      if (!state) return void gate.applyPolicy(undefined);
      // An offer that has been put off would not show.
      gate.clearDismissal();
      gate.clearSnooze();
      gate.clearSkippedVersion();
      gate.applyPolicy({
        ...policyFor(state, gate.state().currentVersion ?? '', engine.now()),
        ...policy,
      });
    },
  };
}
