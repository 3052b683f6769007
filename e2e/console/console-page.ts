import { expect, Locator, Page } from '@playwright/test';

/** The console, as an operator uses it. */
export class ConsolePage {
  readonly header: Locator;
  readonly dialog: Locator;
  readonly publishButton: Locator;
  /** The rows of the review's own difference. */
  readonly changes: Locator;

  constructor(readonly page: Page) {
    this.header = page.getByRole('banner');
    this.dialog = page.getByRole('dialog');
    this.publishButton = this.dialog.getByRole('button', { name: 'Publish to' });
    this.changes = this.dialog
      .locator('section', { hasText: 'What changes on' })
      .getByRole('listitem');
  }

  async open(url: URL): Promise<void> {
    await this.page.goto(url.href);
    await expect(this.page.getByRole('tablist')).toBeVisible();
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole('button', { name, exact: true });
  }

  switch(name: string): Locator {
    return this.page.getByRole('switch', { name, exact: true });
  }

  /** A field or a list of choices: in the open dialog if there is one, since that hides the rest. */
  field(name: string): Locator {
    const named = (role: 'textbox' | 'spinbutton' | 'combobox' | 'searchbox'): Locator =>
      this.page.getByRole(role, { name, exact: true });
    return named('textbox').or(named('spinbutton')).or(named('combobox')).or(named('searchbox'));
  }

  /** Each value of a name, with the share of users that gets it. */
  shares(name: string): Locator {
    return this.page.getByRole('list', { name: `Who gets ${name}` }).getByRole('listitem');
  }

  /** What "Preview as" shows for a name. */
  previewed(name: string): Locator {
    return this.page
      .getByRole('list', { name: "This user's values" })
      .getByRole('listitem')
      .filter({ has: this.page.getByText(name, { exact: true }) });
  }

  async show(name: 'Values' | 'Gate' | 'Targeting' | 'History'): Promise<void> {
    await this.page.getByRole('tab', { name }).click();
    await expect(this.page.getByRole('tabpanel', { name }).locator('.page')).toBeVisible();
    await expect(this.page.locator('.page')).toHaveCount(1);
  }

  /** Presses a button that opens a dialog, and waits until that has taken the focus. */
  async openDialog(button: string | RegExp): Promise<void> {
    await this.button(button).click();
    await expect(this.dialog.locator(':focus')).toBeVisible();
  }

  async closeDialog(button: string): Promise<void> {
    await this.button(button).click();
    await this.#untilClosed();
  }

  /** Opens the review of the draft, or of what another button proposes. */
  async review(button = 'Review…'): Promise<void> {
    await this.openDialog(button);
    await expect(this.changes.first()).toBeVisible();
  }

  /** Publishes what the open review shows, and expects it to become this version. */
  async confirm(version: number, reason = ''): Promise<void> {
    await this.field('Reason').fill(reason);
    await this.publishButton.click();
    await this.#untilClosed();
    await expect(this.header).toContainText(`Version ${version} is live since`);
  }

  async publish(version: number, reason = ''): Promise<void> {
    await this.review();
    await this.confirm(version, reason);
    await expect(this.header).toContainText('No changes');
  }

  /** The command has kept a draft by the time that the page counts its changes. */
  async expectDraft(changes: number): Promise<void> {
    await expect(this.page.locator('header')).toContainText(
      new RegExp(`(?<!\\d)${changes} changes? not yet live`),
    );
  }

  async #untilClosed(): Promise<void> {
    await expect(this.page.locator('mat-dialog-container')).toHaveCount(0);
  }
}
