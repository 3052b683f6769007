import { By, Key } from 'selenium-webdriver';
import { expect, test } from './engine-test';

const CLOSED = { update_policy: { maintenance_message: 'The kiln is cooling' } };
const held = { modal: expect.stringContaining('The kiln is cooling'), focus: 'dialog' };

test('a blocking gate holds under Escape and Back, and gives the app back as it was', async ({
  driver,
  site,
  see,
}) => {
  const press = (...keys: string[]): Promise<void> =>
    driver
      .actions()
      .sendKeys(...keys)
      .perform();
  await driver.get(site.url);
  await see({ fetch: 'success', connection: 'open' });
  await driver.findElement(By.linkText('Cart')).click();
  await driver.findElement(By.css('input')).sendKeys('For Saturday');
  await see({ path: '/cart', note: 'For Saturday', focus: 'input' });

  site.publish(CLOSED);
  await see(held);
  await press(Key.ESCAPE, Key.ESCAPE, Key.ESCAPE);
  await see(held);
  // As in a version that does not know the attribute.
  await driver.executeScript('document.querySelector("dialog").removeAttribute("closedby")');
  await press(Key.ESCAPE, Key.ESCAPE, Key.ESCAPE);
  await see(held);
  await driver.navigate().back();
  await see({ ...held, path: '/' });
  await driver.executeScript('document.querySelector("input").focus()');
  await press('x');
  await see({ ...held, note: 'For Saturday' });

  site.publish({});
  await see({ modal: null, focus: 'input', note: 'For Saturday' });

  site.publish(CLOSED);
  await see({ ...held, database: expect.stringContaining('The kiln is cooling') });
  site.isDown = true;
  await driver.navigate().refresh();
  await see({ ...held, origin: 'cached', fetch: 'failed' });
});

test('Escape puts an offer off', async ({ driver, site, see }) => {
  site.save({ update_policy: { latest_version: '2.0.0' } });
  await driver.get(site.url);
  await see({ modal: expect.stringContaining('Update available'), focus: 'dialog' });

  await driver.actions().sendKeys(Key.ESCAPE).perform();
  await see({ modal: null });
});
