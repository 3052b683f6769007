import { expect, Locator, Page } from '@playwright/test';
import { Mode } from './demo-files';

/** The demo, as a visitor uses it. */
export class DemoPage {
  readonly root: Locator;
  readonly heading: Locator;
  readonly products: Locator;
  readonly checkout: Locator;
  readonly panel: Locator;
  readonly devtools: Locator;
  readonly launcher: Locator;
  #hasStream = false;

  constructor(
    readonly page: Page,
    readonly url: string,
    readonly mode: Mode,
  ) {
    this.root = page.locator('app-root');
    this.heading = page.getByRole('heading', { level: 1 });
    this.products = page.getByRole('list', { name: 'Products' }).getByRole('listitem');
    this.checkout = page.getByRole('region', { name: 'Checkout' });
    this.panel = page.getByRole('complementary');
    this.devtools = page.getByRole('dialog', { name: 'Config devtools' });
    this.launcher = page.getByRole('button', { name: 'Open config devtools' });
    page.on('request', (request) => (this.#hasStream &&= !request.isNavigationRequest()));
    page.on('response', (response) => (this.#hasStream ||= response.url().endsWith('/events')));
  }

  /** Launches the app anew, and checks that it runs in the mode under test. */
  async open(path = '/'): Promise<void> {
    // Going straight to the same URL would be a reload, which passes the HTTP cache by.
    await this.page.goto('about:blank');
    await this.page.goto(this.url + path);
    await expect(this.panel.getByTestId('mode')).toHaveText(this.mode);
  }

  /** A change that is published before a live app's stream has opened takes a minute to arrive. */
  async untilListening(): Promise<void> {
    if (await this.page.locator('[role=switch]').first().isChecked())
      await expect.poll(() => this.#hasStream).toBe(true);
  }

  /** Picks a served value or a shopper in the panel. */
  async choose(group: string, choice: string): Promise<void> {
    const button = this.panel
      .getByRole('group', { name: group })
      .getByRole('button', { name: choice, exact: true });
    if (group !== 'Shopper') await this.untilListening();
    await button.click();
    await expect(button).toHaveAttribute('aria-pressed', 'true');
  }

  /** Moves the new checkout's rollout, and waits until the server has it. */
  async rollOut(percent: number): Promise<void> {
    await this.untilListening();
    await Promise.all([
      this.page.waitForResponse((response) => response.request().method() === 'PUT'),
      this.panel.getByRole('slider', { name: 'New checkout' }).fill(`${percent}`),
    ]);
  }

  /** Opens the devtools by keyboard, unless they are open. */
  async openDevtools(): Promise<void> {
    if (!(await this.devtools.isVisible())) await this.launcher.press('Enter');
    await expect(this.devtools).toBeVisible();
  }

  async press(name: 'Fetch' | 'Activate' | 'Roll back'): Promise<void> {
    await this.openDevtools();
    await this.devtools.getByRole('button', { name }).click();
  }

  /** Flips the Live switch, which reloads the app. */
  async switchLive(): Promise<void> {
    await Promise.all([this.page.waitForEvent('load'), this.panel.getByRole('switch').click()]);
  }

  /** Serves an update policy from the panel, by keyboard. */
  async publishPolicy(
    name: 'Optional' | 'Forced' | 'Maintenance' | 'Scheduled' | 'Clear',
  ): Promise<void> {
    await this.untilListening();
    await this.policyButton(name).press('Enter');
  }

  policyButton(name: string): Locator {
    return this.panel.getByRole('group', { name: 'Update policy' }).getByRole('button', { name });
  }

  /** A key's row in the open devtools. */
  row(name: string): Locator {
    const header = this.page.getByRole('rowheader', { name });
    return this.devtools.getByRole('row').filter({ has: header });
  }

  /** The default, fetched and active cell of that row. */
  layers(name: string): Locator {
    return this.row(name).locator('.layer:not(:last-child)');
  }

  /** A state in the foot of the open devtools. */
  state(name: 'Origin' | 'Fetch' | 'Stream'): Locator {
    return this.devtools.locator(`dt:text-is("${name}") + [data-state]`);
  }

  async expectState(name: 'Origin' | 'Fetch' | 'Stream', state: string): Promise<void> {
    await this.openDevtools();
    await expect(this.state(name)).toHaveText(state);
  }

  async expectStatus(origin: string, fetch: string): Promise<void> {
    await this.expectState('Fetch', fetch);
    await this.expectState('Origin', origin);
  }
}
