import { build } from 'esbuild';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { axeViolations } from '../support/axe';
import { expect, test } from '../support/demo-test';
import { DEMO_BUILD, DEMO_CONFIG, ROOT } from '../support/paths';
import { recordShownValues } from '../support/shown-values';

const [GUEST, GERMAN, CANADIAN, TRADE] = [
  'Guest',
  'Member in Germany',
  'Member in Canada',
  'Trade buyer',
];

test('each shopper gets their own values and one exposure, offline too', async ({
  demo,
  page,
  context,
}) => {
  const shown = await recordShownValues(page);
  const exposures = demo.panel.getByRole('list', { name: 'Exposures' }).getByRole('listitem');
  const shopAs = async (shopper: string, heading: string, button: string) => {
    await demo.choose('Shopper', shopper);
    await expect(demo.heading).toHaveText(heading);
    await expect(demo.products.first().getByRole('button')).toHaveText(button);
  };
  await demo.open();
  await demo.expectStatus('remote', 'success');
  await expect(exposures).toHaveText([`${GUEST} saw control`]);

  await page.reload();
  await shopAs(GERMAN, 'Frisch aus dem Ofen', 'Add');
  await context.setOffline(true);
  await shopAs(TRADE, 'Stock your tables', 'Buy');
  expect(await shown()).toEqual({
    theme: ['clay', 'moss', 'ocean'],
    banner: ['Fresh from the kiln', 'Frisch aus dem Ofen', 'Stock your tables'],
    products: ['6', '12'],
    checkout: ['Pay in one tap', 'Go to checkout', 'Pay in one tap'],
  });

  await demo.open();
  await demo.expectStatus('cached', 'failed');
  await shopAs(CANADIAN, 'Members pick first', 'Buy');
  await shopAs(GUEST, 'Fresh from the kiln', 'Add');
  expect(await shown(), 'after an offline launch').toEqual({
    theme: ['ocean', 'moss', 'clay'],
    banner: ['Stock your tables', 'Members pick first', 'Fresh from the kiln'],
    products: ['12', '6'],
    checkout: ['Pay in one tap', 'Go to checkout', 'Pay in one tap'],
  });
  await expect(exposures).toHaveText([
    `${GUEST} saw control`,
    `${GERMAN} saw control`,
    `${TRADE} saw bold`,
    `${CANADIAN} saw bold`,
  ]);
  expect(await axeViolations(page)).toEqual([]);
});

test.describe('in one mode', () => {
  test.skip(({ mode }) => mode !== 'zoneless', 'Change detection plays no part.');

  test("the demo's template has no errors and no warnings", async ({ folder }) => {
    const outfile = join(folder, 'targeting.mjs');
    const entryPoints = [join(ROOT, 'projects/ngx-liveconfig/targeting/public-api.ts')];
    await build({ entryPoints, outfile, bundle: true, format: 'esm' });
    const { compileTemplate } = await import(pathToFileURL(outfile).href);
    const { issues } = await compileTemplate(JSON.parse(await readFile(DEMO_CONFIG, 'utf8')));
    expect(issues).toEqual([]);
  });

  test('a rollout grows without losing anyone, and only `matches` loads re2js', async ({
    demo,
    page,
    configServer,
  }) => {
    const scripts: string[] = [];
    page.on('request', (request) => scripts.push(new URL(request.url()).pathname.slice(1)));
    const engine: string[] = [];
    for (const name of await readdir(DEMO_BUILD)) {
      const text = await readFile(join(DEMO_BUILD, name), 'utf8');
      if (text.includes('invalid nested repetition operator')) engine.push(name);
    }
    expect(engine).toHaveLength(1);
    await demo.open();
    await demo.expectState('Stream', 'open');

    const order = [GUEST, TRADE, CANADIAN, GERMAN];
    for (const [count, percent] of [0, 10, 30, 50, 100].entries()) {
      await demo.rollOut(percent);
      for (const [place, shopper] of order.entries()) {
        await demo.choose('Shopper', shopper);
        await expect(demo.checkout.getByRole('button'), `${shopper} at ${percent}%`).toHaveText(
          place < count ? 'Pay in one tap' : 'Go to checkout',
        );
      }
    }
    expect(scripts).not.toContain(engine[0]);

    const template = await readFile(configServer.file, 'utf8');
    await writeFile(
      configServer.file,
      template.replace("exactlyMatches(['trade'])", "matches(['trade|mem.+'])"),
    );
    await expect(demo.heading).toHaveText('Stock your tables');
    expect(scripts).toContain(engine[0]);
  });
});
