import { ConfigValues, numberKey, observableSource } from 'ngx-liveconfig/core';
import { BehaviorSubject, defer, EMPTY, Observable, of, Subject } from 'rxjs';
import { collect, current, HOUR, World } from '../../test-support/world';

describe('observableSource', () => {
  const size = numberKey('size', 0);
  let world: World;
  let values$: Subject<ConfigValues>;
  const status = () => current(world.client.status$);
  const push = (values: unknown) => (values$.next(values as ConfigValues), world.clock.advance(0));

  beforeEach(() => {
    world = new World();
    values$ = new Subject();
  });
  afterEach(() => {
    world.client.destroy();
    expect([values$.observed, world.clock.pendingTimers]).toEqual([false, 0]);
  });

  it('waits for the first value, follows each later one and stores it', async () => {
    const client = await world.launch({ source: observableSource(values$) });
    expect(status().loading).toBeTrue();
    const seen = collect(client.select(size));
    for (const value of [1, 2, 2]) await push({ size: value });
    expect([seen, (await client.ready).origin]).toEqual([[0, 1, 2], 'remote']);
    expect(world.eventsOf('fetched').map(({ outcome }) => outcome)).toEqual([
      'updated',
      'updated',
      'unchanged',
    ]);
    expect(world.create({ source: observableSource(values$) }).get(size)).toBe(2);
  });

  it('ends on the last value of a burst, however it is spread over microtasks', async () => {
    values$ = new BehaviorSubject<ConfigValues>({ size: 1 });
    const client = await world.launch({ source: observableSource(values$) });
    expect(world.eventsOf('fetched').length).toBe(1);
    for (let gap = 0; gap < 12; gap++) {
      values$.next({ size: -1 });
      for (let left = gap; left; left--) await undefined;
      await push({ size: gap });
      expect(client.get(size)).toBe(gap);
    }
  });

  it('subscribes although the cache is fresh, follows the policy, and not in local-only mode', async () => {
    await world.cache({ size: 1 });
    await world.launch({ source: observableSource(values$), loadMode: 'local-only' });
    expect(values$.observed).toBeFalse();
    const client = await world.launch({
      source: observableSource(values$),
      minimumFetchInterval: HOUR,
      activation: 'manual',
    });
    await push({ size: 2 });
    expect([client.get(size), current(client.pendingKeys$)]).toEqual([1, ['size']]);
  });

  it('takes a value that comes after the timeout', async () => {
    const client = await world.launch({ source: observableSource(values$) });
    await world.clock.advance(10_000);
    expect(status().lastError?.code).toBe('timeout');
    await push({ size: 1 });
    expect([client.get(size), status().fetch]).toEqual([1, 'success']);
  });

  it('keeps the last values past one that is no config', async () => {
    const client = await world.launch({ source: observableSource(values$) });
    await push({ size: 1 });
    await push(undefined);
    expect([client.get(size), status().lastError?.code]).toEqual([1, 'invalid-payload']);
    await push({ size: 2 });
    expect(client.get(size)).toBe(2);
  });

  it('subscribes again after an error, with backoff', async () => {
    const client = await world.launch({
      source: observableSource(defer(() => (values$ = new Subject()))),
      random: () => 0,
    });
    await push({ size: 1 });
    values$.error(new Error('Socket closed'));
    await world.clock.advance(5999);
    expect([client.get(size), status().lastError?.code, values$.hasError]).toEqual([
      1,
      'source-failed',
      true,
    ]);
    await world.clock.advance(1);
    await push({ size: 2 });
    expect([client.get(size), status().fetch]).toEqual([2, 'success']);
  });

  it('subscribes for each fetch to one that completes, and says so if it gave nothing', async () => {
    const streams: Observable<ConfigValues>[] = [of({ size: 1 }), of({ size: 2 }), EMPTY];
    const client = await world.launch({
      source: observableSource(defer(() => streams.shift() ?? EMPTY)),
    });
    expect(client.get(size)).toBe(1);
    await client.fetch();
    expect((await client.fetch()).error?.message).toContain('ended with no value');
    expect(client.get(size)).toBe(2);
  });

  it("listens for each user in turn, and never shows the last one's values", async () => {
    const users = { a: new Subject<ConfigValues>(), b: values$ };
    const client = await world.launch({
      source: observableSource(({ id }) => users[id as 'a']),
      context: { id: 'a' },
    });
    const seen = collect(client.select(size));
    users.a.next({ size: 1 });
    await world.clock.advance(0);
    users.a.next({ size: 2 });
    void client.setContext({ id: 'b' });
    await push({ size: 3 });
    expect([seen, users.a.observed]).toEqual([[0, 1, 0, 3], false]);
  });
});
