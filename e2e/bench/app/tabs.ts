import { ChangeDetectionStrategy, Component } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { booleanKey, httpSource, injectConfig, provideRemoteConfig } from 'ngx-liveconfig';
import { RemoteConfig, sseChannel, stringKey, withRealtime } from 'ngx-liveconfig';
import { withPersistence } from 'ngx-liveconfig/persistence';
import { filter, firstValueFrom } from 'rxjs';
import { flagNames } from './flag-names';

const headline = stringKey('headline', '');

@Component({
  selector: 'app-root',
  template: '{{ headline() }}',
  changeDetection: ChangeDetectionStrategy.OnPush,
})
class App {
  protected readonly headline = injectConfig(headline);
}

const shownAt = new Map<string | null, number>();

/** Starts an app that follows `liveconfig serve`. Resolves to this tab's part in the connection. */
export async function follow(server: string, count: number) {
  const root = document.body.appendChild(document.createElement('app-root'));
  // The wall clock is the one that this process shares with the one that saves the file.
  const observer = new MutationObserver(() => shownAt.set(root.textContent, Date.now()));
  observer.observe(root, { subtree: true, childList: true, characterData: true });

  const keys = [headline, ...flagNames(count).map((name) => booleanKey(name, false))];
  const { injector } = await bootstrapApplication(App, {
    providers: [
      provideRemoteConfig(
        { source: httpSource(`${server}/config.json`), keys },
        withPersistence(),
        withRealtime(sseChannel(`${server}/events`)),
      ),
    ],
  });
  const config = injector.get(RemoteConfig);
  await config.ready;
  const settled$ = config.status$.pipe(filter(({ connection }) => connection !== 'connecting'));
  return (await firstValueFrom(settled$)).connection;
}

/** When each text appeared in the DOM. */
export function history() {
  return Object.fromEntries(shownAt);
}

const bare = new BroadcastChannel('bare');
bare.onmessage = ({ data }) => shownAt.set(data.headline, Date.now());

/** Sends a config to the other tabs with no library, and returns when it did. */
export function broadcast(text: string) {
  const values: unknown = JSON.parse(text);
  const at = Date.now();
  bare.postMessage(values);
  return at;
}
