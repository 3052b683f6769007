import { HttpBackend, provideHttpClient, withInterceptors } from '@angular/common/http';
import { Routes } from '@angular/router';
import { errorMessagesInterceptor } from 'ngx-liveconfig/errors';
import { ErrorsPage } from './errors-page';
import { FailingApi } from './failing-api';

export const errorsRoutes: Routes = [
  {
    path: '',
    component: ErrorsPage,
    providers: [
      provideHttpClient(withInterceptors([errorMessagesInterceptor])),
      { provide: HttpBackend, useClass: FailingApi },
    ],
  },
];
