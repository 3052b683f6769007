import { ChangeDetectionStrategy, Component } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  booleanKey,
  injectConfig,
  injectVariant,
  numberKey,
  RcIf,
  RemoteConfig,
  withExperiments,
} from 'ngx-liveconfig';
import { withPersistence } from 'ngx-liveconfig/persistence';
import { provideRemoteConfigTesting, RemoteConfigController } from 'ngx-liveconfig/testing';
import { UpdateGate, withUpdateGate } from 'ngx-liveconfig/updates';
import { settle, VirtualClock } from '../test-support/virtual-clock';

const flag = booleanKey('flag', false);
const size = numberKey('size', 1, { max: 10 });

@Component({
  imports: [RcIf],
  template: `<i *rcIf="flag; loading: wait">{{ size() }}</i
    ><ng-template #wait>wait</ng-template>`,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class Page {
  readonly flag = flag;
  readonly size = injectConfig(size);
}

describe('provideRemoteConfigTesting', () => {
  function setUp(provider: ReturnType<typeof provideRemoteConfigTesting>) {
    TestBed.resetTestingModule().configureTestingModule({ providers: [provider] });
    const fixture = TestBed.createComponent(Page);
    const text = () => (fixture.detectChanges(), fixture.nativeElement.textContent);
    return {
      text,
      config: TestBed.inject(RemoteConfig),
      controller: TestBed.inject(RemoteConfigController),
    };
  }

  it('gives values at the first read and at each publish, with nothing to await', async () => {
    const provider = provideRemoteConfigTesting({
      values: [
        [flag, true],
        [size, 5],
      ],
    });
    const { text, controller, config } = setUp(provider);
    expect(text()).toBe('5');
    void controller.publish([size, 6]);
    expect(text()).toBe('6');
    await config.ready;
    expect(text()).toBe('6');
    expect((await controller.publish([size, undefined])).outcome).toBe('updated');
    expect([text(), setUp(provider).text()]).toEqual(['1', '5']);
  });

  it('keeps what was published, whenever in the start-up that happens', async () => {
    for (let gap = 0; gap < 10; gap++) {
      const { controller, config } = setUp(provideRemoteConfigTesting());
      for (let left = gap; left; left--) await undefined;
      await controller.publish([size, 2]);
      expect(config.get(size)).toBe(2);
    }
  });

  it('touches neither network nor storage, even with withPersistence()', async () => {
    const spies = [
      spyOn(window, 'fetch'),
      spyOn(Storage.prototype, 'setItem'),
      spyOn(Storage.prototype, 'getItem'),
      spyOn(indexedDB, 'open'),
    ];
    await setUp(provideRemoteConfigTesting({}, withPersistence())).controller.publish([flag, true]);
    await settle();
    expect(spies.map((spy) => spy.calls.count())).toEqual([0, 0, 0, 0]);
  });

  it('refuses a typed value that the key refuses, and lets a raw one through', async () => {
    const { controller, config } = setUp(provideRemoteConfigTesting({ values: [[size, 5]] }));
    expect(() => controller.publish([size, 11])).toThrowError(/at most 10/);
    await controller.publish(['size', 11]);
    expect([config.get(size), config.details(size).issue?.code]).toEqual([5, 'invalid-value']);
  });

  it('follows the policy after the first values', async () => {
    const { text, controller } = setUp(
      provideRemoteConfigTesting({ values: [[flag, true]], activation: 'manual' }),
    );
    await controller.publish([size, 2]);
    expect([text(), controller.activate(), text()]).toEqual(['1', ['size'], '2']);
  });

  it('is loading until it is flushed, which may end in failure', async () => {
    const provider = provideRemoteConfigTesting({ values: [[flag, true]], loading: true });
    const good = setUp(provider);
    await settle();
    expect(good.text()).toBe('wait');
    await good.controller.flush();
    expect([good.text(), good.controller.requests.length]).toEqual(['1', 1]);
    const bad = setUp(provider);
    await bad.controller.fail();
    expect([bad.text(), bad.config.status().lastError?.code]).toEqual(['', 'network']);
  });

  it('is loading until something is published', async () => {
    const { controller, text } = setUp(provideRemoteConfigTesting({ loading: true }));
    await controller.publish([flag, true]);
    expect([text(), controller.requests.length]).toEqual(['1', 1]);
  });

  it('fails until the next publish', async () => {
    const { controller, config } = setUp(provideRemoteConfigTesting());
    await controller.fail(new Error('Down'));
    expect((await config.fetch({ force: true })).error?.message).toContain('Down');
    await controller.publish([flag, true]);
    expect([config.get(flag), config.status().fetch]).toEqual([true, 'success']);
  });

  it("delays on the client's clock, and lists who asked", async () => {
    const scheduler = new VirtualClock();
    const { controller, config } = setUp(
      provideRemoteConfigTesting({ scheduler, context: { id: 'u1' } }),
    );
    await config.ready;
    controller.delay(500);
    void controller.publish([size, 2]);
    await scheduler.advance(499);
    expect([config.get(size), config.status().fetch]).toEqual([1, 'pending']);
    await scheduler.advance(1);
    expect([config.get(size), controller.requests]).toEqual([2, [{ id: 'u1' }, { id: 'u1' }]]);
  });

  it('assigns a variant', async () => {
    const onExposure = jasmine.createSpy();
    const { controller, config } = setUp(
      provideRemoteConfigTesting({}, withExperiments({ onExposure })),
    );
    await controller.assign('paging', 'long', [size, 9]);
    expect(config.get(size)).toBe(9);
    await settle();
    expect(onExposure).toHaveBeenCalledTimes(1);
    expect(TestBed.runInInjectionContext(() => injectVariant('paging'))()).toBe('long');
  });

  it('puts the gate in any state, also one that has been put off', () => {
    const { controller } = setUp(
      provideRemoteConfigTesting({}, withUpdateGate({ currentVersion: 'v12.4' })),
    );
    const gate = TestBed.inject(UpdateGate);
    for (const state of [
      'maintenance',
      'forceUpdate',
      'optionalUpdate',
      'optionalUpdate',
      'patchReady',
      'maintenanceNotice',
    ] as const) {
      controller.forceGate(state);
      expect([gate.state().surface, gate.state().issues]).toEqual([state, []]);
      gate.skipVersion();
    }
    controller.forceGate('optionalUpdate', { optional_update_title: 'News' });
    expect([gate.state().title, gate.state().latestVersion]).toEqual(['News', '13.0.0']);
    controller.forceGate('upToDate');
    expect(gate.state().kind).toBe('upToDate');
    controller.forceGate(undefined);
    expect(gate.state().kind).toBe('idle');
  });

  it('says that forcing the gate needs its feature', () => {
    expect(() =>
      setUp(provideRemoteConfigTesting()).controller.forceGate('maintenance'),
    ).toThrowError(/withUpdateGate/);
  });
});
