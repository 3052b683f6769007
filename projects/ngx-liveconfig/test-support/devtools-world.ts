import { TestBed } from '@angular/core/testing';
import { RemoteConfig, RemoteConfigFeature } from 'ngx-liveconfig';
import { ConfigOptions } from 'ngx-liveconfig/core';
import { ConfigDevtools, DevtoolsOptions, withDevtools } from 'ngx-liveconfig/devtools';
import { launchApp } from './angular-world';
import { World } from './world';

const textOf = (element?: Element | null) => element?.textContent?.replace(/\s+/g, ' ').trim();

/** A world whose app has the devtools, which a test works through their DOM. */
export class DevtoolsWorld extends World {
  config!: RemoteConfig;

  get launcher() {
    return document.querySelector('rc-devtools')?.shadowRoot;
  }

  get panel() {
    return this.launcher?.querySelector('rc-devtools-panel')?.shadowRoot;
  }

  async start(
    options?: Partial<ConfigOptions>,
    features: RemoteConfigFeature[] = [],
    devtools?: DevtoolsOptions,
  ) {
    this.config = launchApp(this, { options, features: [withDevtools(devtools), ...features] });
    // Chunks load in real time, which the virtual clock cannot skip.
    await this.#until(() => this.launcher);
  }

  async open(...setup: Parameters<DevtoolsWorld['start']>) {
    await this.start(...setup);
    await this.show();
  }

  async show() {
    TestBed.inject(ConfigDevtools).open();
    await this.#until(() => this.panel);
  }

  async settle() {
    await this.clock.advance(0);
    TestBed.tick();
  }

  async serve(values: Record<string, unknown>) {
    await this.publish(values);
    await this.settle();
  }

  texts(selector: string) {
    return Array.from(this.panel!.querySelectorAll(selector), textOf);
  }

  text(selector = '[role=tabpanel]') {
    return this.texts(selector).join(' ');
  }

  /** The names in the table. */
  names() {
    return this.texts('tbody code');
  }

  /** The cells after a name. */
  row(name: string) {
    const code = this.#find('tbody code', (element) => textOf(element) === name);
    return Array.from(code.closest('tr')!.querySelectorAll('td'), textOf);
  }

  /** Presses the button with this label, or whose text starts so. */
  async press(name: string) {
    this.#find(
      'button',
      (button) => button.ariaLabel === name || !!textOf(button)?.startsWith(name),
    ).click();
    await this.settle();
  }

  field(label: string) {
    return this.#find('input, select, textarea', (element) => {
      const { labels, ariaLabel } = element as HTMLInputElement;
      const id = element.getAttribute('aria-labelledby');
      const named = id ? this.panel!.getElementById(id) : labels?.[0];
      return !!(ariaLabel ?? textOf(named))?.startsWith(label);
    }) as HTMLInputElement;
  }

  async fill(label: string, value: string | boolean) {
    const field = this.field(label);
    Object.assign(field, typeof value === 'boolean' ? { checked: value } : { value });
    for (const type of ['input', 'change']) field.dispatchEvent(new Event(type));
    await this.settle();
  }

  #find(selector: string, matches: (element: HTMLElement) => boolean) {
    const all = Array.from(this.panel!.querySelectorAll<HTMLElement>(selector));
    const found = all.find(matches);
    if (!found) throw new Error(`No such ${selector} among: ${all.map(textOf).join(' | ')}`);
    return found;
  }

  async #until(find: () => unknown) {
    do {
      await new Promise(requestAnimationFrame);
      await this.settle();
    } while (!find());
  }
}
