import { createServerCache, withTransferState } from 'ngx-liveconfig';
import { ConfigContext, stringKey } from 'ngx-liveconfig/core';
import { templateSource } from 'ngx-liveconfig/targeting';
import { openPage, render, startRender } from '../../test-support/server-world';
import { parameter, template } from '../../test-support/templates';
import { collect, MINUTE, World } from '../../test-support/world';

describe('templateSource with server rendering', () => {
  const text = stringKey('text', 'own');
  let world: World;
  const options = (context: ConfigContext) => ({ source: templateSource(world.backend), context });

  beforeEach(() => {
    world = new World();
    world.backend.values = template(
      { german: "device.country in ['de']" },
      { text: parameter('hello', { german: 'hallo' }) },
    );
  });

  it('hydrates with the rendered values, and then has the template for other users', async () => {
    const context = { id: 'u1', country: 'de' };
    const json = await render(world, { options: options(context) });
    const { config, hydrate } = openPage(world, json, {
      options: { ...options(context), minimumFetchInterval: MINUTE },
    });
    const seen = collect(config.select(text));
    await hydrate();
    await world.clock.advance(0);
    world.backend.failWith(500);
    await config.setContext({ id: 'u2' });
    expect([seen, json.includes('device.country')]).toEqual([['hallo', 'hello'], false]);
  });

  it('shares the template through a server cache, and never its values', async () => {
    const features = [withTransferState({ cache: createServerCache({ maxAge: MINUTE }) })];
    const start = (country: string) =>
      startRender(world, { features, options: options({ id: country, country }) });
    const renders = [start('de'), start('fr')];
    await world.clock.advance(MINUTE - 1);
    renders.push(start('de'));
    await world.clock.advance(0);
    expect(renders.map(({ config }) => config.get(text))).toEqual(['hallo', 'hello', 'hallo']);
    expect(world.backend.requests.length).toBe(1);
    renders.forEach((page) => page.finish());

    world.backend.perContext = true;
    world.backend.values = ({ context }) => template({}, { text: parameter(context.id) });
    const own = [start('de'), start('fr')];
    await world.clock.advance(0);
    expect(own.map(({ config }) => config.get(text))).toEqual(['de', 'fr']);
  });
});
