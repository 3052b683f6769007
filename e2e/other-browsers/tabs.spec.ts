import { By } from 'selenium-webdriver';
import { expect, test } from './engine-test';

// On a busy machine a follower may take a stalled leader's place, so no step assumes who leads.
test('three tabs share one stream and one fetch, and outlive their leaders', async ({
  driver,
  site,
  see,
}) => {
  const tabs = new Set<string>();

  async function seeEverywhere(theme: string): Promise<void> {
    for (const tab of tabs) {
      await driver.switchTo().window(tab);
      await see({ theme, fetch: 'success' });
    }
  }

  /** Waits until one tab holds the only stream and the others stand by, and resolves to that tab. */
  async function findLeader(): Promise<string> {
    let leader = '';
    await expect(async () => {
      const states: string[] = [];
      for (const tab of tabs) {
        await driver.switchTo().window(tab);
        states.push(await driver.findElement(By.id('connection')).getText());
      }
      leader = [...tabs][states.indexOf('open')];
      expect(states.sort()).toEqual(['open', ...Array(tabs.size - 1).fill('standby')]);
      expect(site.streams.size).toBe(1);
    }).toPass({ timeout: 60_000 });
    return leader;
  }

  while (tabs.size < 3) {
    if (tabs.size > 0) await driver.switchTo().newWindow('tab');
    await driver.get(site.url);
    await see({ theme: 'clay', fetch: 'success' });
    tabs.add(await driver.getWindowHandle());
  }
  await findLeader();

  // A catch-up may add a fetch to one change, but a fetch by each tab would spoil every try.
  await expect(async () => {
    const before = site.fetches;
    site.publish({ theme: `glaze ${before}` });
    await seeEverywhere(`glaze ${before}`);
    expect(site.fetches - before).toBe(1);
  }).toPass({ timeout: 60_000 });

  for (const theme of ['plum', 'sand']) {
    const leader = await findLeader();
    // No ping announces it, so only the catch-up of a new leader can bring it in.
    site.save({ theme });
    await driver.switchTo().window(leader);
    await driver.close();
    tabs.delete(leader);
    await seeEverywhere(theme);
  }
  await findLeader();
});
