import { Component } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideRouter, RouterOutlet } from '@angular/router';

@Component({
  selector: 'app-root',
  imports: [RouterOutlet],
  template: '<p>New checkout</p><router-outlet />',
})
class App {}

void bootstrapApplication(App, { providers: [provideRouter([])] });
