import { inject, provideEnvironmentInitializer } from '@angular/core';
import { RemoteConfigFeature } from 'ngx-liveconfig';
import { ɵfeatures } from 'ngx-liveconfig/internal';
import { Deferrals } from './deferrals';
import { createGateForcing } from './force-gate';
import { GateClock } from './gate-clock';
import { GateState } from './gate-state';
import { UpdateAction } from './update-action';
import { UpdateGate } from './update-gate';
import { UPDATE_GATE_OPTIONS, UpdateGateOptions } from './update-gate-options';

/**
 * Lets one remote value close the app for maintenance, force an update or suggest one.
 * Put `<rc-update-gate />` in the root template to show it.
 */
export function withUpdateGate(options: UpdateGateOptions): RemoteConfigFeature {
  return {
    ɵproviders: [
      { provide: UPDATE_GATE_OPTIONS, useValue: options },
      [Deferrals, GateState, GateClock, UpdateAction, UpdateGate],
      { provide: ɵfeatures.GateForcing, useFactory: createGateForcing },
      provideEnvironmentInitializer(() => void inject(UpdateGate)),
    ],
  };
}
