import { expect, test } from '../support/demo-test';

test.skip(({ mode }) => mode !== 'zoneless', 'Change detection plays no part.');

test('the shop and the panel scroll apart, with no scrollbar of the page beside them', async ({
  demo,
  page,
}) => {
  await page.setViewportSize({ width: 1200, height: 700 });
  await demo.open();
  await demo.expectStatus('remote', 'success');
  const scrolling = () =>
    page.evaluate(() =>
      ['html', '.shop', 'app-config-panel'].filter((selector) => {
        const part = document.querySelector(selector)!;
        part.scrollTop = 1;
        return part.scrollTop > 0;
      }),
    );
  await expect.poll(scrolling).toEqual(['.shop', 'app-config-panel']);
});
