// The baseline of the size budgets, with one flag from the SDK that the build maps `sdk` to.
import { Component, signal } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideRouter, RouterOutlet } from '@angular/router';
import { watchFlag } from 'sdk';

@Component({
  selector: 'app-root',
  imports: [RouterOutlet],
  template: '<p [hidden]="!isOn()">New checkout</p><router-outlet />',
})
class App {
  protected readonly isOn = signal(false);

  constructor() {
    void watchFlag(this.isOn.set);
  }
}

void bootstrapApplication(App, { providers: [provideRouter([])] });
