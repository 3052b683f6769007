import { ɵEngine, ɵopenTabLink } from 'ngx-liveconfig/internal';
import { distinctUntilChanged, fromEvent, Observable, Subject, Subscription } from 'rxjs';

const ANSWER_TIME = 1000;

/**
 * Returns a way to follow whether any tab of the app was in sight within a delay. One tab holds
 * the stream for all, so its own visibility is not enough to go by.
 */
export function watchUse(engine: ɵEngine): (delay: number) => Observable<boolean> {
  const seen$ = new Subject<void>();
  const announce = (): void => {
    if (!document.hidden) tabs?.post('in-sight');
  };
  const hear = (message: unknown): void => {
    // A later release may say more, and two tabs must not answer each other for ever.
    if (message === 'anyone') announce();
    else if (message === 'in-sight') seen$.next();
  };
  const tabs = ɵopenTabLink(globalThis, engine.recordName('in-sight'), hear, announce);
  engine.lifetime.add(() => tabs?.close());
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
            tabs?.post('anyone');
          });
        }
        subscriber.next(true);
      }
      subscriber.add(seen$.subscribe(restart));
      restart();
      return () => timer.unsubscribe();
    }).pipe(distinctUntilChanged());
}
