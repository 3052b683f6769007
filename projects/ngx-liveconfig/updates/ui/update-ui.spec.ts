import { Component, signal, Type } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import {
  PATCH_SOURCE,
  RcUpdate,
  RcUpdateCard,
  RcUpdateGate,
  RcUpdateTemplate,
  UpdateGateOptions,
  UpdateLabels,
  UpdateLayouts,
  ɵPage,
} from 'ngx-liveconfig/updates';
import { of, Subject } from 'rxjs';
import { GateWorld } from '../../test-support/gate-world';
import { HOUR } from '../../test-support/world';
import { completeLabels } from './update-labels';

@Component({
  imports: [RcUpdateGate],
  template: `<rc-update-gate [layouts]="layouts()" [labels]="labels()"><i>Help</i></rc-update-gate
    ><input />`,
})
class App {
  layouts = signal<UpdateLayouts>({});
  labels = signal<Partial<UpdateLabels>>({});
}

@Component({
  imports: [RcUpdateGate, RcUpdateTemplate],
  template: `
    <rc-update-gate>
      <b *rcUpdateTemplate="'icon'; let view">{{ view.state.surface }}</b>
      <button *rcUpdateTemplate="'optionalUpdate'; let view" (click)="view.later()">
        {{ view.title }}: {{ view.newVersion }}
      </button>
    </rc-update-gate>
  `,
})
class TemplatedApp {}

@Component({
  imports: [RcUpdate, RcUpdateCard],
  template: `
    <rc-update-card />
    <output *rcUpdate="let view; labels: { optionalUpdateTitle: 'Neu' }"
      >{{ view.state.kind }} {{ view.title }}</output
    >
  `,
})
class InlineApp {}

describe('the update UI', () => {
  const OFFER = { latest_version: '1.2.0' };
  const CLOSED = { maintenance_message: 'Closed' };
  let world: GateWorld;
  let root: HTMLElement;
  const find = (selector: string) => root.querySelector<HTMLElement>(selector)!;
  const text = (selector: string): string | undefined => find(selector)?.textContent.trim();
  const dialog = () => find('dialog') as HTMLDialogElement;
  const buttons = () =>
    [...root.querySelectorAll('button')].map((button) => button.textContent.trim());
  const eventTypes = () => world.gateEvents.map(({ type }) => type);

  async function show<T = App>(
    policy: unknown,
    options?: Partial<UpdateGateOptions>,
    app = App as Type<T>,
    providers: Parameters<GateWorld['launchGate']>[2] = [],
  ) {
    world.serve(policy);
    await world.launchGate(options, {}, providers);
    const fixture = TestBed.createComponent(app);
    root = fixture.nativeElement;
    await world.pass(0);
    return fixture.componentInstance;
  }

  async function press(name: string) {
    root.querySelectorAll('button')[buttons().indexOf(name)].click();
    await world.pass(0);
    await world.pass(0);
  }

  async function closeAsBrowser() {
    const closed = new Promise((resolve) => dialog().addEventListener('close', resolve));
    dialog().close();
    await closed;
    await world.pass(0);
  }

  /** Waits for layout to be measured, which takes real frames. */
  async function measure() {
    for (let i = 0; i < 2; i++) await new Promise(requestAnimationFrame);
    await world.pass(0);
  }

  beforeEach(() => (world = new GateWorld()));
  afterEach(() => TestBed.resetTestingModule());

  it('shows one surface at a time, each with its own buttons', async () => {
    await show({});
    expect([dialog().open, root.textContent]).toEqual([false, '']);
    await world.publishPolicy(OFFER);
    expect(buttons()).toEqual(['Update now', 'Later', 'Skip this version']);
    expect([text('dd'), text('dd.new'), text('dialog i')]).toEqual(['1.0.0', '1.2.0', 'Help']);
    await world.publishPolicy({ ...OFFER, min_version: '2.0.0', force_update_title: 'Too old' });
    expect([text('h2'), text('dd.new'), buttons()]).toEqual(['Too old', '2.0.0', ['Update now']]);
    await world.publishPolicy({ ...OFFER, ...CLOSED });
    expect([text('.message'), text('dd'), buttons()]).toEqual([
      'Closed',
      undefined,
      ['Check again'],
    ]);
    expect(dialog().matches(':modal')).toBeTrue();
    await world.publishPolicy({});
    expect(dialog().open).toBeFalse();
  });

  it('opens and closes in a DOM whose dialogs have no methods, such as jsdom', async () => {
    await show({});
    Object.assign(dialog(), { showModal: undefined, close: undefined });
    await world.publishPolicy(CLOSED);
    find('input').focus();
    expect([dialog().open, text('.message')]).toEqual([true, 'Closed']);
    await world.publishPolicy({});
    expect(dialog().open).toBeFalse();
  });

  it('wires Later and Skip', async () => {
    await show(OFFER);
    await press('Later');
    await world.publishPolicy({ latest_version: '1.3.0' });
    await press('Skip this version');
    expect(eventTypes().filter((type) => type !== 'shown')).toEqual([
      'later-tapped',
      'dismissed',
      'skipped',
    ]);
    expect(dialog().open).toBeFalse();
  });

  it('offers a downloaded version', async () => {
    const patches = { ready$: of('b2'), check: async () => {}, apply: async () => {} };
    await show({}, {}, App, [{ provide: PATCH_SOURCE, useValue: patches }]);
    expect([text('h2'), buttons()]).toEqual(['Update ready', ['Update now', 'Later']]);
    await press('Update now');
    expect(world.page.reload).toHaveBeenCalledTimes(1);
  });

  it('takes a closed offer as Later, and goes on to the notice with its own texts', async () => {
    await show({
      ...OFFER,
      ...CLOSED,
      optional_update_title: 'New',
      maintenance_start: world.clock.now() + HOUR,
    });
    await closeAsBrowser();
    expect(eventTypes().filter((type) => type === 'later-tapped').length).toBe(1);
    expect([dialog().open, text('section h2'), buttons()]).toEqual([
      false,
      'Planned maintenance',
      ['Got it'],
    ]);
    expect(text('.schedule')).toMatch(/^Starts .*\d:\d\d/);
  });

  it('reopens a blocking dialog, and stays above a dialog that the app opens', async () => {
    await show(CLOSED);
    await closeAsBrowser();
    expect(dialog().matches(':modal')).toBeTrue();
    const other = root.appendChild(document.createElement('dialog'));
    other.append(document.createElement('button'));
    other.showModal();
    expect(document.activeElement).toBe(dialog());
    await world.publishPolicy({});
    expect(other.contains(document.activeElement)).toBeTrue();
    other.close();
  });

  it('shows progress, then a failure with a retry button', async () => {
    let fail!: (error: Error) => void;
    const onUpdate = jasmine
      .createSpy()
      .and.callFake(() => new Promise((_, reject) => (fail = reject)));
    await show({ min_version: '2.0.0' }, { onUpdate });
    await press('Update now');
    await press('Updating…');
    expect(eventTypes().filter((type) => type === 'update-tapped').length).toBe(1);
    fail(new Error('No.'));
    await world.pass(0);
    expect(text('[role=alert]')).toContain('did not go through');
    await press('Try again');
    expect([onUpdate.calls.count(), text('[role=alert]')]).toEqual([2, undefined]);
  });

  it('says that the new version is not there yet when the old one comes back', async () => {
    await show({ min_version: '2.0.0' });
    await press('Update now');
    await show({ min_version: '2.0.0' });
    expect(text('[role=alert]')).toMatch(/^The new version is not available yet/);
    world.online$.next(false);
    await press('Try again');
    expect(text('[role=alert]')).toContain('connection');

    (await show({ min_version: '2.0.0' })).labels.set({ failed: 'Fehler' });
    await world.pass(0);
    expect(text('[role=alert]')).toBe('Fehler');
  });

  it('names the time zone of every time that it shows', async () => {
    const time = world.clock.now() + HOUR;
    const zone = new Intl.DateTimeFormat('en', { timeZoneName: 'short' }).formatToParts(time).pop();
    for (const policy of [
      { ...CLOSED, maintenance_end: time },
      { ...CLOSED, maintenance_start: time, maintenance_end: time + HOUR },
      { ...OFFER, force_update_after: time },
    ]) {
      await show(policy, { language: 'en' });
      expect(text('.schedule')).toContain(` ${zone?.value}`);
    }
  });

  it('checks again during maintenance, and says what came of it', async () => {
    await show(CLOSED);
    world.backend.latency = 100;
    await press('Check again');
    expect(buttons()).toEqual(['Checking…']);
    await world.pass(100);
    expect(text('[role=status]')).toContain('Not back yet');
    world.serve({});
    await press('Check again');
    await world.pass(100);
    expect(dialog().open).toBeFalse();
    world.backend.latency = 0;
    await world.publishPolicy(CLOSED);
    expect(text('[role=status]')).toBe('');
  });

  for (const [language, date] of [
    ['de', /^Required from \d\d\.06\.2999/],
    ['de_DE', /\d\d\.06\.2999/],
    ['not a tag', /2999/],
    ['', /2999/],
  ] as const) {
    it(`writes a deadline for the language "${language}"`, async () => {
      await show({ ...OFFER, force_update_after: '2999-06-15T12:00:00Z' }, { language });
      expect(text('.schedule')).toMatch(date);
      expect(buttons()).toEqual(['Update now', 'Later']);
    });
  }

  it('keeps text as text, and sanitizes HTML notes', async () => {
    spyOn(console, 'warn');
    const html = '<b onclick="f()">Bold</b><script>f()</script><a href="javascript:f()">a</a>';
    await show({ ...OFFER, optional_update_message: html, patch_notes: html });
    expect([text('.message'), text('.content'), text('b')]).toEqual([html, html, undefined]);
    await world.publishPolicy({ ...OFFER, patch_notes: html, patch_notes_format: 'html' });
    expect(find('.html').innerHTML).toBe('<b>Bold</b><a href="unsafe:javascript:f()">a</a>');
  });

  it('folds long notes only', async () => {
    await show({ ...OFFER, patch_notes: 'Short' });
    await measure();
    expect(buttons()).not.toContain('Read more');
    await world.publishPolicy({ ...OFFER, patch_notes: 'Line\n'.repeat(20) });
    await measure();
    const folded = find('rc-update-notes').offsetHeight;
    await press('Read more');
    await measure();
    expect(find('rc-update-notes').offsetHeight).toBeGreaterThan(2 * folded);
    await press('Show less');
    expect(find('rc-update-notes').offsetHeight).toBe(folded);
  });

  it('follows labels and layouts, but never unblocks for a layout', async () => {
    const app = await show(OFFER);
    app.labels.set({ later: 'Später', update: undefined, skipVersion: '' });
    app.layouts.set({ optionalUpdate: 'banner' });
    await world.pass(0);
    expect([dialog().open, buttons()]).toEqual([false, ['Update now', 'Später']]);
    app.layouts.set({ optionalUpdate: 'none', maintenance: 'none' as never, forceUpdate: 'sheet' });
    await world.pass(0);
    expect(buttons()).toEqual([]);
    await world.publishPolicy(CLOSED);
    expect(dialog().matches(':modal')).toBeTrue();
    await world.publishPolicy({ min_version: '2.0.0' });
    expect(getComputedStyle(dialog()).marginBottom).toBe('0px');
  });

  it('takes every word from the labels, and uses each label', async () => {
    const ready$ = new Subject<string>();
    const patches = { ready$, check: async () => {}, apply: async () => {} };
    let fail!: (error: Error) => void;
    const onUpdate = () => new Promise((_, reject) => (fail = reject));
    const app = await show({}, { onUpdate }, App, [{ provide: PATCH_SOURCE, useValue: patches }]);
    const names = Object.keys(completeLabels({}));
    app.labels.set(Object.fromEntries(names.map((name) => [name, ` ${name} `])));
    const seen = new Set<string>();
    const look = async (step: unknown) => {
      await step;
      await measure();
      for (const word of root.textContent.match(/[a-z]{2,}/gi) ?? []) seen.add(word);
    };

    const soon = world.clock.now() + HOUR;
    await look(world.publishPolicy({ ...CLOSED, maintenance_start: soon }));
    await look(
      world.publishPolicy({ ...CLOSED, maintenance_start: soon, maintenance_end: soon + HOUR }),
    );
    await look(world.publishPolicy({ maintenance_mode: true, maintenance_expected_end: soon }));
    world.backend.latency = 100;
    await look(press('checkNow'));
    await look(world.pass(100));
    world.backend.latency = 0;
    await look(world.publishPolicy({ ...OFFER, force_update_after: soon }));
    await look(world.publishPolicy({ ...OFFER, patch_notes: '1\n'.repeat(20) }));
    await look(press('readMore'));
    await look(world.publishPolicy({ min_version: '2.0.0' }));
    await look(press('update'));
    await look(fail(new Error('No.')));
    // As if an earlier page load had tried this update.
    TestBed.inject(ɵPage).reloads.claim('update 1.0.0 3.0.0 undefined');
    await look(world.publishPolicy({ min_version: '3.0.0' }));
    ready$.next('b2');
    await look(world.publishPolicy({}));
    expect([...seen].sort()).toEqual([...names, 'Help'].sort());
  });

  it('follows the colour scheme and custom properties of the page', async () => {
    await show(OFFER);
    expect(getComputedStyle(dialog()).backgroundColor).toBe('rgb(255, 255, 255)');
    root.style.cssText = 'color-scheme: dark; --rc-update-accent: red; --rc-update-align: center';
    expect(getComputedStyle(dialog()).backgroundColor).toBe('rgb(30, 32, 37)');
    expect(getComputedStyle(find('.new')).color).toBe('rgb(255, 0, 0)');
    expect(getComputedStyle(find('h2')).textAlign).toBe('center');
  });

  it('lets templates replace a surface and the icon', async () => {
    await show(OFFER, {}, TemplatedApp);
    expect([dialog().open, text('h2')]).toEqual([true, undefined]);
    await press('Update available: 1.2.0');
    expect(dialog().open).toBeFalse();
    await world.publishPolicy(CLOSED);
    expect([text('.icon b'), text('.icon svg')]).toEqual(['maintenance', undefined]);
  });

  it('shows a card, and hands the state to markup without rebuilding it', async () => {
    await show(OFFER, {}, InlineApp);
    const output = find('output');
    expect([text('section h2'), text('output')]).toEqual([
      'Update available',
      'optionalUpdate Neu',
    ]);
    await press('Later');
    expect([text('section'), text('output')]).toEqual([undefined, 'optionalUpdate']);
    expect(find('output')).toBe(output);
  });
});
