import { ɵEngine } from 'ngx-liveconfig/internal';
import { distinctUntilChanged, fromEvent, Observable, Subject, Subscription } from 'rxjs';

const ANSWER_TIME = 1000;

/**
 * Returns a way to follow whether any tab of the app was in sight within a delay. One tab holds
 * the stream for all, so its own visibility is not enough to go by.
 */
export function watchUse(engine: ɵEngine): (delay: number) => Observable<boolean> {
  const tabs = new BroadcastChannel(engine.recordName('in-sight'));
  const seen$ = new Subject<void>();
  const announce = (): void => {
    if (!document.hidden) tabs.postMessage('in-sight');
  };
  tabs.onmessage = ({ data }) => {
    // A later release may say more, and two tabs must not answer each other for ever.
    if (data === 'anyone') announce();
    else if (data === 'in-sight') seen$.next();
  };
  engine.lifetime.add(() => tabs.close());
  engine.lifetime.add(
    fromEvent(document, 'visibilitychange').subscribe(() => {
      announce();
      seen$.next();
    }),
  );
  announce();

  return (delay) =>
    new Observable<boolean>((subscriber) => {
      let timer = Subscription.EMPTY;
      function restart(): void {
        timer.unsubscribe();
        if (document.hidden) {
          timer = engine.after(delay, () => {
            timer = engine.after(ANSWER_TIME, () => subscriber.next(false));
            tabs.postMessage('anyone');
          });
        }
        subscriber.next(true);
      }
      subscriber.add(seen$.subscribe(restart));
      restart();
      return () => timer.unsubscribe();
    }).pipe(distinctUntilChanged());
}
