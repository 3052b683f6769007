import { expect, Locator, Page } from '@playwright/test';
import { Mode } from './demo-files';

/** The demo, as a visitor uses it. */
export class DemoPage {
  readonly root: Locator;
  readonly heading: Locator;
  readonly products: Locator;
  readonly checkout: Locator;
  readonly panel: Locator;
  readonly connection: Locator;

  constructor(
    readonly page: Page,
    readonly url: string,
    readonly mode: Mode,
  ) {
    this.connection = page.getByTestId('connection');
    this.root = page.locator('app-root');
    this.heading = page.getByRole('heading', { level: 1 });
    this.products = page.getByRole('list', { name: 'Products' }).getByRole('listitem');
    this.checkout = page.getByRole('region', { name: 'Checkout' });
    this.panel = page.getByRole('complementary');
  }

  /** Launches the app anew, and checks that it runs in the mode under test. */
  async open(path = '/'): Promise<void> {
    // Going straight to the same URL would be a reload, which passes the HTTP cache by.
    await this.page.goto('about:blank');
    await this.page.goto(this.url + path);
    await expect(this.panel.getByTestId('mode')).toHaveText(this.mode);
  }

  /** Picks a served value or a shopper in the panel. */
  async choose(group: string, choice: string): Promise<void> {
    const button = this.panel
      .getByRole('group', { name: group })
      .getByRole('button', { name: choice, exact: true });
    await button.click();
    await expect(button).toHaveAttribute('aria-pressed', 'true');
  }

  /** Moves the new checkout's rollout, and waits until the server has it. */
  async rollOut(percent: number): Promise<void> {
    await Promise.all([
      this.page.waitForResponse((response) => response.request().method() === 'PUT'),
      this.panel.getByRole('slider', { name: 'New checkout' }).fill(`${percent}`),
    ]);
  }

  async press(name: 'Fetch' | 'Activate' | 'Reset' | 'Roll back'): Promise<void> {
    await this.panel.getByRole('button', { name }).click();
  }

  /** Flips the Live switch, which reloads the app. */
  async switchLive(): Promise<void> {
    await Promise.all([this.page.waitForEvent('load'), this.panel.getByRole('switch').click()]);
  }

  /** Serves an update policy from the panel, by keyboard. */
  async publishPolicy(
    name: 'Optional' | 'Forced' | 'Maintenance' | 'Scheduled' | 'Clear',
  ): Promise<void> {
    await this.policyButton(name).press('Enter');
  }

  policyButton(name: string): Locator {
    return this.panel.getByRole('group', { name: 'Update policy' }).getByRole('button', { name });
  }

  /** The default, fetched and active cell of a key. */
  layers(name: string): Locator {
    return this.panel.getByRole('row', { name }).getByRole('cell');
  }

  async expectStatus(origin: string, fetch: string): Promise<void> {
    await expect(this.panel.getByTestId('fetch')).toHaveText(fetch);
    await expect(this.panel.getByTestId('origin')).toHaveText(origin);
  }
}
