import { TestBed } from '@angular/core/testing';
import { provideRemoteConfigTesting, RemoteConfigController } from 'ngx-liveconfig/testing';
import { keys } from '../config/keys';
import { CheckoutBar } from './checkout-bar';

function render(options?: Parameters<typeof provideRemoteConfigTesting>[0]) {
  TestBed.configureTestingModule({ providers: [provideRemoteConfigTesting({ keys, ...options })] });
  const fixture = TestBed.createComponent(CheckoutBar);
  return {
    controller: TestBed.inject(RemoteConfigController),
    async button() {
      await fixture.whenStable();
      return (fixture.nativeElement as HTMLElement).querySelector('button');
    },
  };
}

describe('CheckoutBar', () => {
  it('offers the new checkout to a shopper who has the flag', async () => {
    const { button } = render({ values: [[keys.newCheckout, true]] });
    expect((await button())?.textContent).toContain('Pay in one tap');
  });

  it('offers neither checkout while loading, and the classic one if that fails', async () => {
    const { button, controller } = render({ loading: true });
    expect(await button()).toBeNull();

    await controller.fail();
    expect((await button())?.textContent).toContain('Go to checkout');
  });

  it('stops payments at once, while other values wait for activation', async () => {
    const { button, controller } = render({ activation: 'manual' });

    await controller.publish([keys.payments, false], [keys.newCheckout, true]);
    expect((await button())?.disabled).toBeTrue();
    expect((await button())?.textContent).toContain('Go to checkout');

    controller.activate();
    expect((await button())?.textContent).toContain('Pay in one tap');
  });
});
