import { inject, provideEnvironmentInitializer } from '@angular/core';
import { RemoteConfigFeature } from 'ngx-liveconfig';
import { ConfigError } from 'ngx-liveconfig/core';
import { ɵfeatures } from 'ngx-liveconfig/internal';
import { Deferrals } from './deferrals';
import { createGateForcing } from './force-gate';
import { GateClock } from './gate-clock';
import { pollForPolicy } from './gate-poller';
import { GateState } from './gate-state';
import { reportMaintenanceInResponse } from './maintenance-response';
import { UpdateAction } from './update-action';
import { UpdateGate } from './update-gate';
import { UPDATE_GATE_OPTIONS, UpdateGateOptions } from './update-gate-options';

declare const ngDevMode: unknown;
declare const ngServerMode: unknown;

/**
 * Lets one remote value close the app for maintenance, force an update or suggest one. Put
 * `<rc-update-gate />` in the root template to show it. It needs no lazy chunk to block or to show
 * its message, so it works while the host is down.
 */
export function withUpdateGate(options: UpdateGateOptions): RemoteConfigFeature {
  const { pollInterval, fields = {} } = options;
  if (!(Number(pollInterval ?? 0) >= 0) || (pollInterval as unknown) === true) {
    throw new ConfigError(
      'invalid-option',
      `pollInterval is ${pollInterval}. Give a number of milliseconds, or false.`,
    );
  }
  return {
    ɵplugin({ reader }) {
      // A value that waited for activation could keep the gate shut.
      for (const key of Object.values(fields))
        if (typeof key === 'object') reader.register(key, false, true);
    },
    ɵproviders: [
      { provide: UPDATE_GATE_OPTIONS, useValue: options },
      [Deferrals, GateState, GateClock, UpdateAction, UpdateGate],
      { provide: ɵfeatures.GateForcing, useFactory: createGateForcing },
      provideEnvironmentInitializer(() => {
        inject(UpdateGate);
        pollForPolicy();
        // A production build for browsers has no response, and drops this.
        if (
          typeof ngDevMode === 'undefined' ||
          ngDevMode ||
          typeof ngServerMode === 'undefined' ||
          ngServerMode
        )
          reportMaintenanceInResponse();
      }),
    ],
  };
}
