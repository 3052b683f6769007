import { ChangeDetectionStrategy, Component, signal, Type } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { booleanKey, not, numberKey, RcIf, RcValue } from 'ngx-liveconfig';
import { FlagKey } from 'ngx-liveconfig/core';
import { launchApp } from '../../../test-support/angular-world';
import { World } from '../../../test-support/world';

const flag = booleanKey('flag', true);
let constructed = 0;

@Component({
  selector: 'rc-feature',
  template: 'on<input />',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class Feature {
  constructor() {
    constructed++;
  }
}

@Component({
  imports: [RcIf, Feature],
  template: `
    <rc-feature *rcIf="key(); else off; loading: waiting" />
    <ng-template #off>off</ng-template>
    <ng-template #waiting>loading</ng-template>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class Branches {
  readonly key = signal<FlagKey>(flag);
}

@Component({
  imports: [RcIf],
  template: `<b *rcIf="flag">on</b>`,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class Plain {
  readonly flag = flag;
}

@Component({
  imports: [RcValue],
  template: `
    <p *rcValue="size as value; loading: waiting">{{ value.toFixed(1) }}<input /></p>
    <p *rcValue="size; let value">/{{ value }}</p>
    <ng-template #waiting>loading</ng-template>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class Value {
  readonly size = numberKey('size', 20);
}

describe('directives', () => {
  let world: World;

  function render<T>(component: Type<T>) {
    launchApp(world);
    const fixture = TestBed.createComponent(component);
    const element: HTMLElement = fixture.nativeElement;
    const text = async () => {
      await fixture.whenStable();
      return element.textContent.trim();
    };
    return { fixture, text, input: () => element.querySelector('input') };
  }

  async function publish(values: Record<string, unknown>) {
    world.backend.latency = 0;
    await world.publish(values);
  }

  beforeEach(() => {
    world = new World();
    world.backend.latency = 300;
    constructed = 0;
  });

  describe('*rcIf', () => {
    it('shows exactly one branch at each step, and keeps the view while the value stays', async () => {
      const { fixture, text, input } = render(Branches);
      expect(await text()).toBe('loading');
      await world.clock.advance(300);
      expect(await text()).toBe('on');
      await publish({ flag: false });
      expect(await text()).toBe('off');
      await publish({ flag: true });
      expect(await text()).toBe('on');

      input()!.value = 'typed';
      await publish({ flag: 'yes', second: true });
      fixture.componentInstance.key.set(booleanKey('second'));
      expect([await text(), input()?.value]).toEqual(['on', 'typed']);
      await publish({ flag: false, second: true });
      expect([await text(), input()?.value]).toEqual(['on', 'typed']);
      fixture.componentInstance.key.set(not(booleanKey('second')));
      expect(await text()).toBe('off');
    });

    it('never constructs a component whose flag is loading or off', async () => {
      world.backend.values = { flag: false };
      const { text } = render(Branches);
      await text();
      await world.clock.advance(300);
      expect([await text(), constructed]).toEqual(['off', 0]);
    });

    it('stops loading at readyTimeout', async () => {
      world.backend.latency = Infinity;
      const { text } = render(Branches);
      await world.clock.advance(3000);
      expect(await text()).toBe('on');
    });

    it('does not wait when there is a cache', async () => {
      world.backend.latency = 0;
      await world.cache({ flag: false });
      world.backend.latency = Infinity;
      expect(await render(Branches).text()).toBe('off');
    });

    it('follows the default while loading if it has no loading template', async () => {
      expect(await render(Plain).text()).toBe('on');
    });

    it('says what it needs when it gets a name', () => {
      const { fixture } = render(Branches);
      fixture.componentInstance.key.set('flag' as never);
      expect(() => fixture.detectChanges()).toThrowError(/\*rcIf needs a key but got "flag"/);
    });
  });

  it('*rcValue hands over each value, 0 too, without rebuilding its view', async () => {
    const { text, input } = render(Value);
    expect(await text()).toBe('loading/20');
    await world.clock.advance(300);
    expect(await text()).toBe('20.0/20');
    const field = input();
    await publish({ size: 0 });
    expect(await text()).toBe('0.0/0');
    expect(input()).toBe(field);
  });
});
