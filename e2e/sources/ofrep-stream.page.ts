import '@angular/compiler';
import { createApplication } from '@angular/platform-browser';
import { provideRemoteConfig, RemoteConfig, withRealtime } from 'ngx-liveconfig';
import { ofrepSource } from 'ngx-liveconfig/backends';

/** Starts an app that follows a service's stream, and shows its state as the page's title. */
export async function launch(origin: string): Promise<void> {
  const source = ofrepSource(origin, { headers: { 'X-API-Key': 'key' } });
  const options = { source, context: { id: 'u1' } };
  const app = await createApplication({
    providers: [provideRemoteConfig(options, withRealtime())],
  });
  const config = app.injector.get(RemoteConfig);
  const show = (): void => {
    document.title = `${config.status().connection} ${config.getByName('size')}`;
  };
  config.status$.subscribe(show);
  config.active$.subscribe(show);
}
