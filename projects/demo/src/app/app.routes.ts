import { inject } from '@angular/core';
import { Routes } from '@angular/router';
import { flagGuard } from 'ngx-liveconfig/router';
import { updateGateGuard } from 'ngx-liveconfig/updates';
import { keys } from './config/keys';
import { Notice } from './shop/notice';
import { ShopPage } from './shop/shop-page';

export const routes: Routes = [
  { path: '', pathMatch: 'full', component: ShopPage },
  {
    path: 'outlet',
    canMatch: [
      flagGuard(keys.outlet, {
        redirectTo: '/',
        leaveWhenOff: true,
        onLeave: () =>
          inject(Notice).show('The outlet has just closed, so you are back in the shop.'),
      }),
    ],
    canActivate: [updateGateGuard],
    loadComponent: () => import('./shop/outlet-page').then(({ OutletPage }) => OutletPage),
  },
  {
    path: 'errors',
    canActivate: [updateGateGuard],
    loadChildren: () => import('./errors/errors.routes').then(({ errorsRoutes }) => errorsRoutes),
  },
  {
    path: 'settings',
    canActivate: [updateGateGuard],
    loadComponent: () =>
      import('./settings/settings-page').then(({ SettingsPage }) => SettingsPage),
  },
  { path: '**', redirectTo: '' },
];
