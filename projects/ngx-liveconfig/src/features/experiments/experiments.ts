import { isPlatformServer } from '@angular/common';
import {
  computed,
  ErrorHandler,
  inject,
  Injectable,
  InjectionToken,
  Injector,
  PLATFORM_ID,
  runInInjectionContext,
  Signal,
} from '@angular/core';
import { ConfigError } from 'ngx-liveconfig/core';
import { ɵEngine, ɵfeatures, ɵjson } from 'ngx-liveconfig/internal';
import { RemoteConfigFeature } from '../../client/remote-config-feature';
import { Enrolment } from './enrolment';
import { ExperimentsOptions, ExperimentState } from './experiment-types';
import { trackExposures } from './exposures';

const EXPERIMENT_OPTIONS = new InjectionToken<ExperimentsOptions>(
  typeof ngDevMode === 'undefined' || ngDevMode ? 'EXPERIMENT_OPTIONS' : '',
);

/** The user's experiments. It needs {@link withExperiments}. */
@Injectable({ providedIn: 'root', useFactory: () => ɵfeatures.missingFeature('withExperiments') })
export class Experiments {
  readonly #engine = inject(ɵEngine);
  readonly #options = inject(EXPERIMENT_OPTIONS);
  readonly #enrolment = new Enrolment(this.#engine, this.#options);
  // The browser reads the same values when it hydrates, and only it can remember an exposure.
  readonly #expose = isPlatformServer(inject(PLATFORM_ID))
    ? undefined
    : trackExposures(this.#engine, this.#enrolment);

  /** Every experiment of the active snapshot. Reading it is no exposure. */
  readonly all: Signal<readonly ExperimentState[]> = computed(
    () => {
      this.#engine.setup.track?.();
      return [...this.#enrolment.standing().entries.values()].map(
        ({ id, state, variant, assignment }) => {
          const { variant: assigned, variants, names } = assignment;
          const known = variants ? Object.keys(variants) : assigned === undefined ? [] : [assigned];
          return { id, state, variant, assigned, variants: known, names };
        },
      );
    },
    { equal: ɵjson.isEqual },
  );

  constructor() {
    const injector = inject(Injector);
    this.#engine.events$.subscribe((event) => {
      if (event.type !== 'exposure') return;
      const { experiment, variant, userId } = event;
      try {
        runInInjectionContext(injector, () =>
          this.#options.onExposure?.({ experiment, variant, userId }),
        );
      } catch (error) {
        injector.get(ErrorHandler).handleError(error);
      }
    });
  }

  /** The user's variant, or `undefined` outside the experiment. Reading it is an exposure. */
  variant(experiment: string): string | undefined {
    this.#expose?.(experiment);
    return this.#enrolment.standing().entries.get(experiment)?.variant;
  }

  /** Takes an offered variant, or one that was declined. False if there is none, or time is up. */
  accept(experiment: string): boolean {
    const state = this.#enrolment.standing().entries.get(experiment)?.state;
    if (state !== 'offered' && state !== 'declined') return state === 'enrolled';
    this.#enrolment.change(experiment, 'decision', 'accepted');
    return true;
  }

  /** Refuses an offer, or leaves a running experiment. It lasts until `accept()`. */
  decline(experiment: string): void {
    this.#enrolment.change(experiment, 'decision', 'declined');
  }

  /** Shows a variant on this device, with no exposure, until called with `undefined`. For QA. */
  force(experiment: string, variant: string | undefined): void {
    const variants = this.#enrolment.standing().entries.get(experiment)?.assignment.variants;
    if (variants && variant !== undefined && !Object.hasOwn(variants, variant)) {
      const known = Object.keys(variants).join(', ');
      throw new ConfigError(
        'invalid-option',
        `"${experiment}" has no variant "${variant}". It has: ${known}.`,
      );
    }
    this.#enrolment.change(experiment, 'forced', variant);
  }
}

/** Reports exposures, and provides {@link Experiments}, `injectVariant` and `*rcVariant`. */
export function withExperiments(options: ExperimentsOptions = {}): RemoteConfigFeature {
  const { decisionTimeout = 0 } = options;
  if ((typeof ngDevMode === 'undefined' || ngDevMode) && !(decisionTimeout >= 0)) {
    throw new ConfigError(
      'invalid-option',
      `The option "decisionTimeout" is ${decisionTimeout}. Give a number of milliseconds, 0 or more.`,
    );
  }
  return {
    ɵproviders: [
      { provide: EXPERIMENT_OPTIONS, useValue: options },
      { provide: Experiments, useFactory: () => new Experiments() },
      { provide: ɵfeatures.SERVICES.experiments, useExisting: Experiments },
    ],
    ɵplugin: () => void inject(Experiments),
  };
}
