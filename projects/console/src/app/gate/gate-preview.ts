import {
  ChangeDetectionStrategy,
  Component,
  createEnvironmentInjector,
  effect,
  EnvironmentInjector,
  inject,
  input,
  untracked,
  viewChild,
  ViewContainerRef,
} from '@angular/core';
import { provideRemoteConfig } from 'ngx-liveconfig';
import { RcUpdateCard, withUpdateGate } from 'ngx-liveconfig/updates';

/** What a user sees under a policy. It is the library's own gate, in a client of its own. */
@Component({
  selector: 'app-gate-preview',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <div inert><ng-container #outlet /></div>
    <p class="quiet">Nothing is in their way.</p>
  `,
  styles: `
    :host {
      display: grid;
      grid-template-columns: minmax(0, 26rem);
      place-content: center;
      min-height: 16rem;
      padding: 16px;
      border-radius: 12px;
      background: var(--mat-sys-surface-container-highest);
      font-size: 1rem;
    }
    p {
      text-align: center;
    }
    div:has(section) + p {
      display: none;
    }
  `,
})
export class GatePreview {
  /** As JSON, so that the same policy in a new view is no change. */
  readonly policy = input.required<string>();
  readonly version = input.required<string>();
  readonly platform = input<string | undefined>();

  private readonly outlet = viewChild.required('outlet', { read: ViewContainerRef });

  constructor() {
    const parent = inject(EnvironmentInjector);
    effect((onCleanup) => {
      const providers = provideRemoteConfig(
        {
          source: { fetch: async () => ({ values: {} }) },
          loadMode: 'local-only',
          defaults: { update_policy: this.policy() },
          logger: { warn: () => undefined },
        },
        withUpdateGate({
          currentVersion: this.version(),
          platform: this.platform(),
          pollInterval: false,
        }),
      );
      const outlet = this.outlet();
      untracked(() => {
        const environmentInjector = createEnvironmentInjector([providers], parent);
        const card = outlet.createComponent(RcUpdateCard, {
          environmentInjector,
          injector: environmentInjector,
        });
        onCleanup(() => {
          card.destroy();
          environmentInjector.destroy();
        });
      });
    });
  }
}
