import { ChangeDetectionStrategy, Component, computed, inject, signal } from '@angular/core';
import { MatButton } from '@angular/material/button';
import { MatSlideToggle } from '@angular/material/slide-toggle';
import { compareVersions, decideUpdate } from 'ngx-liveconfig/core';
import { Choice } from '../shared/choice';
import { Field } from '../shared/field';
import { fromLocalInput, toLocalInput } from '../shared/format';
import { GateStates } from '../shared/gate-states';
import { PolicyRow } from '../state/api';
import { ConsoleStore } from '../state/console-store';
import { editAt, subjectOf } from '../state/edit-list';
import { GatePreview } from './gate-preview';

type Fields = PolicyRow['fields'];

const VERSION_OPS = { min_version: 'require-version', latest_version: 'offer-version' } as const;
type VersionField = keyof typeof VERSION_OPS;

const PLATFORMS = ['web', 'android', 'ios', 'macos', 'windows', 'linux'];

const toText = (value: unknown): string =>
  value == null ? '' : typeof value === 'object' ? JSON.stringify(value) : String(value);

/** Maintenance and versions as a form, beside what users would see. */
@Component({
  selector: 'app-gate-view',
  imports: [Choice, Field, GatePreview, GateStates, MatButton, MatSlideToggle],
  changeDetection: ChangeDetectionStrategy.OnPush,
  templateUrl: './gate-view.html',
  styles: `
    :host {
      display: grid;
      grid-template-columns: repeat(auto-fit, minmax(min(22rem, 100%), 1fr));
      gap: 24px;
    }
  `,
})
export class GateView {
  protected readonly store = inject(ConsoleStore);
  protected readonly platform = signal('');
  protected readonly condition = signal('');
  protected readonly version = signal('1.0.0');
  protected readonly toLocalInput = toLocalInput;
  protected readonly fromLocalInput = fromLocalInput;

  readonly #scope = computed(() => ({
    platform: this.platform() || undefined,
    condition: this.condition() || undefined,
  }));
  readonly #policy = computed(() => this.#policyOf(this.store.view()?.policies));
  readonly #livePolicy = computed(() => this.#policyOf(this.store.view()?.livePolicies));

  protected readonly platforms = computed(() => [
    ...new Set([...PLATFORMS, ...Object.keys(this.#policy()['platforms'] ?? {})]),
  ]);
  protected readonly conditions = computed(
    () => this.store.view()?.conditions.map(({ name }) => name) ?? [],
  );
  protected readonly fields = computed(() => this.#fieldsOf(this.#policy()));
  protected readonly isClosed = computed(() => this.#closes(this.#policy()));
  protected readonly policyText = computed(() => JSON.stringify(this.#policy()));
  protected readonly isEdited = computed(() =>
    this.store.draft().edits.some((edit) => subjectOf(edit) === 'gate'),
  );

  protected textOf(field: string): string {
    return toText(this.fields()[field]);
  }

  /** A text that is no version is not in the view, but stays in its field to be corrected. */
  protected versionOf(field: VersionField): string {
    const like = { op: VERSION_OPS[field], version: null, ...this.#scope() };
    const own = editAt(this.store.draft().edits, like);
    const typed = own && 'version' in own ? own.version : null;
    return typed && compareVersions(typed, typed) === undefined ? typed : this.textOf(field);
  }

  protected setClosed(isOn: boolean): void {
    const states = this.store.view()?.liveGate ?? [];
    const isForAll = !this.platform() && !this.condition();
    const isLive = isForAll
      ? states.every(({ isClosed }) => isClosed === isOn)
      : isOn === this.#closes(this.#livePolicy());
    this.store.put({ op: 'maintenance', isOn, ...this.#scope() }, isLive);
  }

  protected setField(field: string, text: string | null): void {
    this.store.put(
      { op: 'policy', field, value: text || null, ...this.#scope() },
      this.#isLive(field, text),
    );
  }

  protected setVersion(field: VersionField, text: string): void {
    this.store.put(
      { op: VERSION_OPS[field], version: text.trim() || null, ...this.#scope() },
      this.#isLive(field, text.trim()),
    );
  }

  #isLive(field: string, text: string | null): boolean {
    return (text ?? '') === toText(this.#fieldsOf(this.#livePolicy())[field]);
  }

  #closes(policy: Fields): boolean {
    const situation = { currentVersion: undefined, platform: this.platform() };
    return decideUpdate(policy, situation).kind === 'maintenance';
  }

  /** A condition without a policy of its own has the default. */
  #policyOf(policies: readonly PolicyRow[] = []): Fields {
    const under = (condition?: string): PolicyRow | undefined =>
      policies.find((policy) => policy.condition === condition);
    return (under(this.#scope().condition) ?? under())?.fields ?? {};
  }

  #fieldsOf(policy: Fields): Fields {
    const platforms = (policy['platforms'] ?? {}) as Record<string, Fields | undefined>;
    return { ...policy, ...platforms[this.platform()] };
  }
}
