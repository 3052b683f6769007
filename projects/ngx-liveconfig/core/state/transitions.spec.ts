import { ConfigError } from '../model/config-error';
import { Answer, CachedConfig, ConfigState, Identity, Rules, Transition } from './config-state';
import { fetchFailed, fetchStarted, fetchSucceeded, markedStale, NOT_FETCHED } from './fetch-state';
import { ANYONE } from './owner';
import {
  activated,
  cacheRead,
  contextChanged,
  launched,
  movedTo,
  PATIENCE,
  ready,
  received,
  requestsChanged,
  suspended,
  switched,
} from './transitions';

const identity = (id?: string, source = 'shop', prefix = 'prod:'): Identity => ({
  context: { id },
  installationId: 'device',
  owner: { prefix, source, user: id ?? 'device' },
});
const snapshot = (size: unknown, kill?: unknown) => ({ values: { size, kill }, receivedAt: 1 });
const answer = (size: unknown, sync?: Partial<Answer['sync']>, more?: Partial<Answer>) =>
  received({ snapshot: snapshot(size), sync: { at: 10, context: 1, ...sync }, ...more });
const cache = (user: string, active: unknown, fetched = active, more?: Partial<CachedConfig>) =>
  cacheRead({
    user,
    active: snapshot(active),
    fetched: snapshot(fetched),
    earlier: {},
    sync: { at: 1, context: 1 },
    ...more,
  });
const as = (...given: Parameters<typeof identity>) => contextChanged(identity(...given));
const succeeded = requestsChanged(fetchSucceeded(NOT_FETCHED, 0));

const summaryOf = (state: ConfigState) => ({
  ...state,
  active: state.active.values['size'],
  fetched: state.fetched.values['size'],
  kill: state.active.values['kill'],
  earlier: state.earlier['size'],
  replaced: state.replaced?.values['size'],
  doubtedAt: state.sync?.doubtedAt,
});
type Summary = Partial<ReturnType<typeof summaryOf>>;

function deepFreeze<T>(value: T): T {
  if (value && typeof value === 'object') Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}

const manual = { activation: 'manual' } as const;
const nextLaunch = { activation: 'next-launch' } as const;
const held = { isHeld: () => true };
const NOTHING = { active: undefined, fetched: undefined, origin: 'default' } as const;
const eight = answer(8, { sequence: 8 });

// prettier-ignore
const TABLE: [string, Partial<Rules>, Transition[], Summary][] = [
  ['an answer is activated', {}, [answer(1)], { active: 1, origin: 'remote' }],
  ['an answer waits', manual, [answer(1)], { active: undefined, fetched: 1, origin: 'default' }],
  ['an answer waits for the next launch', nextLaunch, [answer(1)], { active: undefined }],
  ['the app activates', manual, [answer(1), activated], { active: 1, origin: 'remote' }],
  ['a hold defers', held, [answer(1)], { active: undefined, isDeferred: true }],
  ['a kill switch passes a hold', held, [answer(1, {}, { snapshot: snapshot(1, 5) })], { active: undefined, kill: 5 }],
  ['rendered values pass all', { ...manual, ...held }, [answer('bad', {}, { earlier: { size: [3] } })], { active: 'bad', earlier: [3] }],
  ['a valid value is kept to fall back to', {}, [answer(1), answer('bad'), answer('worse')], { earlier: [1] }],
  ['a name that was gone has nothing to fall back to', {}, [answer(1), answer(undefined), answer('bad')], { earlier: undefined }],
  ['the replaced snapshot is noted', {}, [answer(1), answer(2)], { replaced: 1 }],
  ['any snapshot can be moved to', {}, [answer(2), movedTo(snapshot(1))], { active: 1, fetched: 2 }],
  ['local values count as cached', {}, [answer(1, {}, { from: 'local' })], { origin: 'cached' }],
  ['but not once the backend has answered', {}, [answer(1), answer(2, {}, { from: 'local' })], { origin: 'remote' }],

  ['a launch activates what waited', nextLaunch, [cache('device', 1, 2)], { active: 2, origin: 'cached' }],
  ['but not under the manual policy', manual, [cache('device', 1, 2)], { active: 1, fetched: 2 }],
  ['nor under a hold', held, [cache('device', 1, 2)], { active: 1, isDeferred: true }],
  ['an equal answer confirms the cache', manual, [cache('device', 1), answer(1)], { origin: 'remote' }],
  ["another user's cache is not shown", {}, [cache('ann', 1)], NOTHING],
  ['it is shown once they are named', {}, [cache('ann', 1), as('ann')], { active: 1, origin: 'cached' }],
  ['it goes if another is named', {}, [cache('ann', 1), as('bob'), as('ann')], NOTHING],
  ['it is not for another source', {}, [cache('ann', 1), as('ann', 'admin')], NOTHING],
  ['an adopted cache goes to the first user', {}, [cache(ANYONE, 1), as('ann')], { active: 1 }],
  ['and to no other', {}, [cache(ANYONE, 1), as('ann'), as('bob')], NOTHING],

  ['a new user starts with nothing', held, [cache('device', 1), as('ann')], { ...NOTHING, isSwitching: true }],
  ['so does a new source', {}, [answer(1), as(undefined, 'admin')], NOTHING],
  ['so does a new environment', {}, [answer(1), as(undefined, 'shop', 'dev:')], NOTHING],
  ['the same owner keeps all', {}, [answer(1), as()], { active: 1, isSwitching: undefined }],
  ['the wait for a new owner ends', {}, [as('ann'), switched], { isSwitching: false }],
  ['start-up outlasts a user', {}, [ready(7), suspended(true), as('ann')], { startupDuration: 7, isSuspended: true }],

  ['an older answer is held off', {}, [eight, answer(7, { sequence: 7, at: 20 })], { fetched: 8, doubtedAt: 20 }],
  ['for five minutes', {}, [eight, answer(7, { sequence: 7 }), answer(7, { sequence: 7, at: 9 + PATIENCE })], { fetched: 8 }],
  ['and is then taken', {}, [eight, answer(7, { sequence: 7 }), answer(7, { sequence: 7, at: 10 + PATIENCE })], { active: 7, doubtedAt: undefined }],
  ['also if the clock is set back', {}, [eight, answer(7, { sequence: 7 }), answer(7, { sequence: 7, at: 0 })], { active: 7 }],
  ['but not if another tab got it just before', {}, [eight, answer(7, { sequence: 7, at: 20 }), answer(7, { sequence: 7, at: 15 }, { snapshot: { ...snapshot(7), receivedAt: 25 } })], { active: 8, doubtedAt: 20 }],
  ['older local values do not begin that wait', {}, [eight, answer(6, { sequence: 6, at: -PATIENCE }, { from: 'local' }), answer(7, { sequence: 7, at: 20 })], { active: 8, doubtedAt: 20 }],
  ['the newer one ends the doubt', {}, [eight, answer(7, { sequence: 7 }), eight], { doubtedAt: undefined }],
  ['an answer in no order is taken', {}, [eight, answer(7)], { active: 7 }],
  ['as is one for another context', { ordersPerContext: true }, [eight, answer(7, { sequence: 7, context: 2 })], { active: 7 }],

  ['a success before ready is on time', {}, [succeeded, ready(1), succeeded], { lateSuccess: false }],
  ['one after it is late', {}, [ready(1), succeeded], { lateSuccess: true }],
];

describe('transitions', () => {
  for (const [title, given, transitions, expected] of TABLE) {
    it(title, () => {
      const rules: Rules = {
        activation: 'immediate',
        keys: new Map(),
        immediateNames: new Set(['kill']),
        accepts: (_, raw) => typeof raw === 'number',
        isHeld: () => false,
        ...given,
      };
      // Frozen, so that a transition that changes its input throws.
      const end = transitions.reduce(
        (state, next) => next(deepFreeze(state), rules),
        launched(identity()),
      );
      const summary: Summary = summaryOf(end);
      const names = Object.keys(expected) as (keyof Summary)[];
      expect<object>(Object.fromEntries(names.map((name) => [name, summary[name]]))).toEqual(
        expected,
      );
    });
  }
});

describe('the state of requests', () => {
  const down = new ConfigError('network', 'Down.');
  const busy = (retryAfter: number) => new ConfigError('http-status', 'Busy.', { retryAfter });
  const failed = fetchFailed(fetchStarted(NOT_FETCHED), busy(500), 7);

  // prettier-ignore
  for (const [title, state, expected] of [
    ['counts requests', fetchStarted(failed), { fetch: 'pending', requests: 2, failures: 1 }],
    ['keeps a pause through another failure', fetchFailed(failed, down, 9), { failures: 2, pause: [7, 500], lastError: down }],
    ['cuts a pause to a day', fetchFailed(failed, busy(1e12), 9), { pause: [9, 86_400_000] }],
    ['keeps a mark made during a request', fetchSucceeded(markedStale(markedStale(failed)), 1), { staleMarks: 1 }],
  ] as const) {
    it(title, () => expect<object>(state).toEqual(jasmine.objectContaining<object>(expected)));
  }

  it('forgets failures with a success', () => {
    expect(fetchSucceeded(failed, 0)).toEqual({ ...NOT_FETCHED, fetch: 'success', requests: 1 });
  });
});
