import { TestBed } from '@angular/core/testing';
import { withExperiments } from 'ngx-liveconfig';
import { providePreferences } from 'ngx-liveconfig/preferences';
import { provideRemoteConfigTesting, RemoteConfigController } from 'ngx-liveconfig/testing';
import { keys } from '../config/keys';
import { ShopPage } from './shop-page';

describe('ShopPage', () => {
  it('follows the page size, and keeps its banner when a bad one is published', async () => {
    const banner = { title: 'Sale', text: 'This week only.' };
    TestBed.configureTestingModule({
      providers: [
        provideRemoteConfigTesting({ keys, values: [[keys.banner, banner]] }, withExperiments()),
        providePreferences(),
      ],
    });
    const fixture = TestBed.createComponent(ShopPage);
    const page: HTMLElement = fixture.nativeElement;
    await fixture.whenStable();
    expect(page.querySelectorAll('li').length).toBe(3);

    const controller = TestBed.inject(RemoteConfigController);
    await controller.publish([keys.pageSize, 5], ['banner', { title: 404 }]);
    await fixture.whenStable();

    expect(page.querySelectorAll('li').length).toBe(5);
    expect(page.querySelector('h1')?.textContent).toBe('Sale');
  });
});
