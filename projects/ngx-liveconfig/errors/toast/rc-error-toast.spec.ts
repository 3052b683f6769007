import { ChangeDetectionStrategy, Component } from '@angular/core';
import { ComponentFixture, TestBed } from '@angular/core/testing';
import { AppError, RcErrorToast } from 'ngx-liveconfig/errors';
import { ErrorWorld } from '../../test-support/error-world';

@Component({
  imports: [RcErrorToast],
  template: `
    <input aria-label="Name" />
    <main>
      <rc-error-toast
        label="Fehler"
        dismissLabel="Schließen"
        style="--rc-error-surface: rgb(1, 2, 3)"
      />
    </main>
    <dialog id="upper">Upper</dialog>
    <dialog id="lower">Lower</dialog>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class Page {}

describe('RcErrorToast', () => {
  let world: ErrorWorld;
  let fixture: ComponentFixture<Page>;
  const find = <T extends HTMLElement>(selector: string) => document.querySelector<T>(selector)!;
  const alerts = () =>
    [...document.querySelectorAll('[role=alert]')]
      .filter((one) => one.checkVisibility())
      .map((one) => one.textContent);
  const button = () => find('[aria-label=Fehler] [aria-label=Schließen]');

  async function render() {
    await fixture.whenStable();
    await world.clock.advance(0);
  }

  async function raise(code: string, n = '') {
    await world.throw(new AppError(code, { params: { n } }));
    await render();
  }

  async function pressEscape(target: HTMLElement) {
    const event = new KeyboardEvent('keydown', { key: 'Escape', bubbles: true, cancelable: true });
    target.dispatchEvent(event);
    await render();
    return event;
  }

  function isReachable() {
    document.getAnimations().forEach((animation) => animation.finish());
    const { x, y, width, height } = button().getBoundingClientRect();
    return button().contains(document.elementFromPoint(x + width / 2, y + height / 2));
  }

  beforeEach(async () => {
    world = new ErrorWorld();
    await world.open({ defaults: { A: 'First', B: '<b>Bold</b> {n}' } });
    fixture = TestBed.createComponent(Page);
    await render();
  });

  it('shows alerts as text, rewords them in place, and leaves the focus alone', async () => {
    find('input').focus();
    await raise('A');
    await raise('B', '<img src=x>');
    expect(alerts()).toEqual(['First', '<b>Bold</b> <img src=x>']);
    const first = find('[role=alert]');
    await world.publish({ error_messages: { A: 'Reworded' } });
    await render();
    expect([first.textContent, document.activeElement]).toEqual(['Reworded', find('input')]);
  });

  it('stays while it has the focus, and then gives that back', async () => {
    await raise('A');
    find('input').focus();
    button().focus();
    await world.clock.advance(60_000);
    await render();
    expect(alerts()).toEqual(['First']);
    button().click();
    await render();
    expect([alerts(), document.activeElement]).toEqual([[], find('input')]);
    expect(find('[aria-label=Fehler]').checkVisibility()).toBeFalse();
  });

  it('goes on an Escape that nothing else has used', async () => {
    await raise('A');
    find('input').addEventListener('keydown', (event) => event.preventDefault(), { once: true });
    await pressEscape(find('input'));
    expect(alerts()).toEqual(['First']);
    await pressEscape(find('input'));
    expect(alerts()).toEqual([]);
  });

  it('stays usable and themed as modal dialogs come and go', async () => {
    find<HTMLDialogElement>('#lower').showModal();
    await raise('A');
    const steps = [
      () => undefined,
      () => find<HTMLDialogElement>('#upper').showModal(),
      () => find('#upper').remove(),
      () => find<HTMLDialogElement>('#lower').close(),
    ];
    for (const step of steps) {
      step();
      await render();
      expect(isReachable()).withContext(String(step)).toBeTrue();
      expect(getComputedStyle(button().parentElement!).backgroundColor).toBe('rgb(1, 2, 3)');
    }
  });

  it("keeps its Escape from a dialog, and leaves the dialog's alone", async () => {
    find<HTMLDialogElement>('#lower').showModal();
    await raise('A');
    expect((await pressEscape(find('#lower'))).defaultPrevented).toBeFalse();
    expect(alerts()).toEqual(['First']);
    expect((await pressEscape(button())).defaultPrevented).toBeTrue();
    expect(alerts()).toEqual([]);
  });

  it('renders in a DOM without the Popover API, such as jsdom', async () => {
    Object.assign(find('[popover]'), { showPopover: undefined, hidePopover: undefined });
    await raise('A');
    const texts = () => [...document.querySelectorAll('[role=alert]')].map((p) => p.textContent);
    expect(texts()).toEqual(['First']);
    await pressEscape(button());
    expect(texts()).toEqual([]);
  });

  it('leaves a part of the page that is hidden from screen readers, and cleans up', async () => {
    await raise('A');
    find('main').setAttribute('aria-hidden', 'true');
    await render();
    expect([button().closest('[aria-hidden]'), isReachable()]).toEqual([null, true]);
    fixture.destroy();
    expect(alerts()).toEqual([]);
  });
});
