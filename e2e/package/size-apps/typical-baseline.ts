import { provideHttpClient } from '@angular/common/http';
import { ChangeDetectionStrategy, Component } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideRouter, RouterOutlet } from '@angular/router';
import { OrdersPage } from './typical-page';

@Component({
  selector: 'app-root',
  imports: [RouterOutlet],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <p>Free delivery</p>
    <router-outlet />
  `,
})
class App {}

void bootstrapApplication(App, {
  providers: [provideHttpClient(), provideRouter([{ path: '', component: OrdersPage }])],
});
