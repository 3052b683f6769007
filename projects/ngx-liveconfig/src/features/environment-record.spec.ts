import { TestBed } from '@angular/core/testing';
import { ConfigOverrides, stringKey, withExperiments, withOverrides } from 'ngx-liveconfig';
import { ConfigContext } from 'ngx-liveconfig/core';
import { launchApp } from '../../test-support/angular-world';
import { World } from '../../test-support/world';

for (const latency of [undefined, 20]) {
  describe(`what an environment keeps on a device, in ${latency ?? 0} ms`, () => {
    const who = stringKey('who', 'nobody');
    const meta = { experiments: { ab: { variant: 'b', names: ['who'] } } };
    const source = { fetch: () => ({ values: { who: 'remote' }, meta }) };
    let world: World;
    let onExposure: jasmine.Spy;

    async function shown() {
      await world.clock.advance(1000);
      const value = world.client.get(who);
      await world.clock.advance(1000);
      return value;
    }
    function launch(context: ConfigContext) {
      const features = [withOverrides(), withExperiments({ onExposure })];
      launchApp(world, { options: { source, context: { id: 'ann', ...context } }, features });
      return shown();
    }
    function turnTo(context: ConfigContext) {
      void world.client.setContext({ id: 'ann', ...context });
      return shown();
    }
    function override(value: string) {
      TestBed.inject(ConfigOverrides).set(who, value);
      return shown();
    }

    beforeEach(() => {
      world = new World();
      world.storage.latency = latency;
      onExposure = jasmine.createSpy();
    });

    for (const field of ['environment', 'appId']) {
      it(`has no override of another ${field}, and finds its own again`, async () => {
        await launch({ [field]: 'one' });
        await override('for one');
        expect(await turnTo({ [field]: 'two' })).toBe('remote');
        await override('for two');
        expect(await turnTo({ [field]: 'one' })).toBe('for one');
        expect(await launch({ [field]: 'two' })).toBe('for two');
        expect(await turnTo({ [field]: 'one' })).toBe('for one');
      });

      it(`keeps the overrides of an app that names its ${field} after the launch`, async () => {
        await launch({});
        await override('mine');
        expect(await turnTo({ [field]: 'one' })).toBe('mine');
        expect(await turnTo({ [field]: 'two' })).toBe('remote');
      });
    }

    it('logs an exposure once in each environment', async () => {
      await launch({ environment: 'dev' });
      await turnTo({ environment: 'prod' });
      expect(onExposure).toHaveBeenCalledTimes(2);
      await turnTo({ environment: 'dev' });
      await launch({ environment: 'prod' });
      expect(onExposure).toHaveBeenCalledTimes(2);
    });
  });
}
