import fc from 'fast-check';
import { stringKey } from 'ngx-liveconfig';
import { preference } from 'ngx-liveconfig/preferences';
import { Fate } from '../test-support/preferences-server';
import { PreferencesWorld } from '../test-support/preferences-world';
import { HOUR, MINUTE } from '../test-support/world';

describe('remote preferences under random failures', () => {
  const names = ['a', 'b', 'c'];
  const preferences = names.map((name) => preference(stringKey(name), { scope: 'remote' }));
  const users = ['u1', 'u2'];
  const delay = fc.constantFrom(0, 0, 10, 3000, 15_000, 90_000);
  const fate: fc.Arbitrary<Fate> = fc.record({
    there: delay,
    back: delay,
    status: fc.constantFrom(undefined, undefined, undefined, 401, 429, 500),
    retryAfter: fc.constantFrom(undefined, MINUTE),
    losesAnswer: fc.constantFrom(false, false, true),
  });
  const step = fc.record({
    action: fc.constantFrom(
      'set',
      'set',
      'set',
      'reset',
      'load',
      'restart',
      'switch',
      'network',
      'clock',
    ),
    tab: fc.nat(1),
    index: fc.nat(2),
    wait: fc.constantFrom(0, 0, 5, 2000, 20_000),
  });

  it('lose no write, never show an older value or those of another user, and converge', async () => {
    const property = fc.asyncProperty(
      fc.array(step, { minLength: 5, maxLength: 30 }),
      fc.array(fate, { minLength: 1, maxLength: 12 }),
      async (steps, fates) => {
        const world = new PreferencesWorld();
        let turn = 0;
        world.server.fate = () => fates[turn++ % fates.length];
        const expected = new Map(
          users.map((user) => [user, {} as Record<string, string | undefined>]),
        );
        const signedIn = ['u1', 'u1'];
        const open = (tab: number) => world.openTab(signedIn[tab], { maxAttempts: 3 });
        const tabs = [open(0), open(1)];
        // Without channels, a tab learns of the other's writes only when it next reads storage.
        const lastWriter = new Map<string, unknown>();
        const check = (tab: number, isOwn: (key: string) => boolean) =>
          preferences.forEach((each, index) => {
            const [user, value] = [signedIn[tab], tabs[tab].preferences.get(each)];
            const isRight = isOwn(`${user} ${index}`)
              ? value === expected.get(user)?.[names[index]]
              : (value ?? user).startsWith(user);
            if (!isRight) throw new Error(`${user} sees ${names[index]}=${value}`);
          });

        try {
          for (const [number, { action, tab, index, wait }] of steps.entries()) {
            const user = signedIn[tab];
            if (action === 'set' || action === 'reset') {
              const value = action === 'set' ? `${user} ${number}` : undefined;
              if (value) tabs[tab].preferences.set(preferences[index], value);
              else tabs[tab].preferences.reset(preferences[index]);
              expected.set(user, { ...expected.get(user), [names[index]]: value });
              lastWriter.set(`${user} ${index}`, tabs[tab]);
            } else if (action === 'load') void tabs[tab].preferences.reload();
            else if (action === 'network') world.online$.next(!world.online$.value);
            else if (action === 'clock') world.clock.jump((index - 1) * HOUR);
            else if (action === 'restart') {
              tabs[tab].close();
              tabs[tab] = open(tab);
            } else {
              // A sign-in holds for the whole browser.
              signedIn.fill(user === 'u1' ? 'u2' : 'u1');
              tabs.forEach(({ config }) => void config.setContext({ id: signedIn[0] }));
              lastWriter.clear();
            }
            await world.clock.advance(wait);
            tabs.forEach((each, at) => check(at, (key) => lastWriter.get(key) === each));
          }

          world.server.fate = () => ({});
          world.online$.next(true);
          for (const user of users) {
            tabs.forEach((each) => each.close());
            signedIn[0] = user;
            tabs[0] = open(0);
            await world.clock.advance(10 * MINUTE);
            await tabs[0].preferences.reload();
            check(0, () => true);
            const stored = names.map((name) => world.server.users.get(user)?.[name] ?? undefined);
            const wanted = names.map((name) => expected.get(user)?.[name]);
            if (stored.join() !== wanted.join())
              throw new Error(`${user} has ${stored} for ${wanted}`);
          }
        } finally {
          await world.closeAll();
        }
      },
    );
    await expectAsync(fc.assert(property, { seed: 8, numRuns: 500 })).toBeResolved();
  }, 600_000);
});
