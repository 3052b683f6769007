import { ChangeDetectionStrategy, Component, computed, inject, input } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { booleanKey, RcIf, RemoteConfig } from 'ngx-liveconfig';
import { ConfigKey } from 'ngx-liveconfig/core';
import { launchApp } from '../../test-support/angular-world';
import { World } from '../../test-support/world';

const keys = Array.from({ length: 2000 }, (_, n) => booleanKey(`flag_${n}`, false));
let updated: string[] = [];

@Component({
  selector: 'rc-signal-row',
  template: `{{ noteUpdate() }}{{ isOn()() ? 'signal ' + key().name : '' }}`,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class SignalRow {
  readonly config = inject(RemoteConfig);
  readonly key = input.required<ConfigKey<boolean>>();
  readonly isOn = computed(() => this.config.signal(this.key()));
  readonly noteUpdate = () => void updated.push(`signal ${this.key().name}`);
}

@Component({
  selector: 'rc-if-row',
  imports: [RcIf],
  template: `{{ noteUpdate() }}<b *rcIf="key()">, rcIf {{ key().name }}</b>`,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class IfRow {
  readonly key = input.required<ConfigKey<boolean>>();
  readonly noteUpdate = () => void updated.push(`rcIf ${this.key().name}`);
}

@Component({
  imports: [SignalRow, IfRow],
  template: `@for (key of keys; track key) {
    <rc-signal-row [key]="key" /><rc-if-row [key]="key" />
  }`,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class List {
  readonly keys = keys;
}

describe('2,000 bound keys', () => {
  it('notify one subscriber and update one view of each kind when one of them changes', async () => {
    const world = new World();
    const values = Object.fromEntries(keys.map(({ name }) => [name, false]));
    const config = launchApp(world, { options: { keys } });
    await world.publish(values);
    const fixture = TestBed.createComponent(List);
    await fixture.whenStable();
    let notified: string[] = [];
    for (const key of keys) config.select(key).subscribe(() => notified.push(key.name));
    [notified, updated] = [[], []];

    await world.publish({ ...values, flag_1234: true });
    await fixture.whenStable();

    expect(notified).toEqual(['flag_1234']);
    // Development mode runs an updated template a second time, to check it.
    expect(new Set(updated)).toEqual(new Set(['signal flag_1234', 'rcIf flag_1234']));
    expect(fixture.nativeElement.textContent).toBe('signal flag_1234, rcIf flag_1234');
  });
});
