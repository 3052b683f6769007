import { By } from 'selenium-webdriver';
import { expect, test } from './engine-test';

test('a page from the back-forward cache closes for maintenance that began meanwhile', async ({
  driver,
  site,
  listen,
  see,
}) => {
  const elsewhere = await listen((_, response) => response.end('Another site'));
  const message = expect.stringContaining('The kiln is cooling');
  const arrivals: string[] = [];
  // Now and then Firefox declines to cache a page. The gate must close on such a trip too.
  while (arrivals.length < 8 && !arrivals.includes('restored')) {
    site.save({ theme: 'clay' });
    await driver.get(`${site.url}/?no-stream&trip=${arrivals.length}`);
    await see({ fetch: 'success', modal: null, database: expect.stringContaining('"clay"') });
    await driver.get(elsewhere);

    site.save({ update_policy: { maintenance_message: 'The kiln is cooling' } });
    await driver.navigate().back();
    await see({ modal: message, database: message, storageIssues: '' });
    arrivals.push(await driver.findElement(By.id('arrival')).getText());
  }
  expect(arrivals).toContain('restored');
});

test('a page that is left hands the stream over, and catches up on its return', async ({
  driver,
  engineName,
  site,
  listen,
  see,
}) => {
  // Firefox caches no page that has a request under way or holds a Web Lock, and it decides before
  // `pagehide`, at which the library lets go of both. There the page loads anew.
  const returned = engineName === 'firefox' ? {} : { arrival: 'restored' };
  const elsewhere = await listen((_, response) => response.end('Another site'));
  const first = await driver.getWindowHandle();
  await driver.get(site.url);
  await see({ theme: 'clay', connection: 'open', database: expect.stringContaining('"clay"') });
  await driver.get(elsewhere);
  await expect.poll(() => site.streams.size).toBe(0);

  site.save({ theme: 'moss' });
  await driver.navigate().back();
  await see({ ...returned, theme: 'moss', connection: 'open' });

  await driver.get(elsewhere);
  await driver.switchTo().newWindow('tab');
  await driver.get(site.url);
  await see({ theme: 'moss', connection: 'open' });
  site.publish({ theme: 'plum' });
  await see({ theme: 'plum', database: expect.stringContaining('"plum"') });

  await driver.switchTo().window(first);
  await driver.navigate().back();
  await see({ ...returned, theme: 'plum', connection: 'standby' });
  site.publish({ theme: 'sand' });
  await see({ theme: 'sand', database: expect.stringContaining('"sand"'), storageIssues: '' });
  expect(site.streams.size).toBe(1);
});
