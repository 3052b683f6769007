import { inject, InjectionToken } from '@angular/core';
import { AppError } from 'ngx-liveconfig/errors';
import { firstValueFrom, TimeoutError } from 'rxjs';
import { ErrorWorld, GENERIC_TEXT, httpError } from '../../test-support/error-world';

describe('the code of an error', () => {
  let world: ErrorWorld;
  beforeEach(() => (world = new ErrorWorld()));

  const timedOut = new DOMException('', 'TimeoutError');
  const cyclic = new Error('Round');
  cyclic.cause = cyclic;
  const revoked = Proxy.revocable({}, {});
  revoked.revoke();
  const loop: Record<string, unknown> = { detail: { message: '[A] no' } };
  loop['error'] = loop['errors'] = loop;
  const buried = (depth: number): unknown => (depth ? { error: buried(depth - 1) } : '[A] no');
  const cases: [string, unknown, string][] = [
    ['an AppError', new AppError('CART_FULL'), 'CART_FULL'],
    ['any error with a code', Object.assign(new Error(), { code: 'auth/expired' }), 'auth/expired'],
    ['a cause', new Error('Wrapped', { cause: new AppError('INNER') }), 'INNER'],
    ['a rejection that zone.js wrapped', { rejection: new AppError('INNER') }, 'INNER'],
    ["Angular's numbered error", Object.assign(new Error(), { code: -100 }), 'generic'],
    ['the timeout of rxjs', new TimeoutError(), 'timeout'],
    ['the timeout of fetch', timedOut, 'timeout'],
    ['the timeout of HttpClient', httpError(timedOut, 0), 'timeout'],
    ['a gateway timeout', httpError('<html>[EDGE] Timeout</html>', 504), 'timeout'],
    ['no answer to HttpClient', httpError(new ProgressEvent('error'), 0), 'offline'],
    ['no answer to fetch', new TypeError('Failed to fetch'), 'offline'],
    ['a lost chunk', new TypeError('Failed to fetch dynamically imported module: a'), 'generic'],
    ['brackets in a message', httpError({ message: '[CODE_123] obj is null' }), 'CODE_123'],
    ['brackets in plain text', httpError('Failed: [CODE_123] obj is null'), 'CODE_123'],
    ['brackets before a field', httpError({ message: '[A] no', code: 'B' }), 'A'],
    ['an index', httpError({ message: 'items[0][1] is [object Object]' }), 'generic'],
    ['a code field', httpError({ code: 'B', type: 'C' }), 'B'],
    ['a numeric code field', httpError({ code: 1042 }), '1042'],
    ['a nested code field', httpError({ error: { code: 'card_declined' } }), 'card_declined'],
    ['a nested prefix', httpError({ detail: { error: '[OUT_OF_STOCK] Gone' } }), 'OUT_OF_STOCK'],
    ['a code under detail', httpError({ detail: { code: 'B' } }), 'B'],
    ['a list of errors', httpError({ errors: [{ extensions: { code: 'B' } }] }), 'B'],
    ['a list as the body', httpError([{ errorCode: 'B' }]), 'B'],
    ['errors by field', httpError({ errors: { sku: ['[A] no'] } }), 'A'],
    ['an envelope', httpError({ payload: { error: { error_code: 'B' } } }), 'B'],
    ['an error code under any name', httpError({ responseStatus: { errorCode: 'B' } }), 'B'],
    ['a list of violations', httpError({ violations: [{ code: 'B' }] }), 'B'],
    ['a list of messages', httpError({ messages: [{ code: 'B' }] }), 'B'],
    ['JSON as nested text', httpError({ message: '{"error":{"code":"B"}}' }), 'B'],
    ['JSON encoded twice', httpError(JSON.stringify('{"detail":{"code":"B"}}')), 'B'],
    ['an outer and an inner code', httpError({ detail: { error: '[A] no' }, code: 'B' }), 'B'],
    ['a body that holds itself', httpError(loop), 'A'],
    ['a code eight levels down', httpError(buried(8)), 'A'],
    ['a code too far down', httpError(buried(9)), 'generic'],
    ['a code after a huge list', httpError({ rows: Array(1e6).fill({}), a: buried(1) }), 'A'],
    ['the code of something else', httpError({ country: { code: 'DE' } }), 'generic'],
    ['input that is sent back', httpError({ detail: [{ input: '[A] typed' }] }), 'generic'],
    ['brackets inside other nested text', httpError({ a: { hint: 'See [A]' } }), 'generic'],
    ['a problem type', httpError({ type: 'https://a.test/credit' }), 'https://a.test/credit'],
    ['the blank problem type', httpError({ type: 'about:blank' }), 'generic'],
    ['JSON as text', httpError('\ufeff{"code":"B"}'), 'B'],
    ['JSON as bytes', httpError(new TextEncoder().encode('{"code":"B"}').buffer), 'B'],
    ['an answer that did not parse', httpError({ error: new Error('[X] bad') }, 200), 'generic'],
    ['a code that is too long', httpError({ code: 'A'.repeat(201) }), 'generic'],
    ['megabytes of brackets', httpError({ message: '[a'.repeat(5e6) }), 'generic'],
    ['brackets in an error of the app', new Error('[CODE_123] no'), 'generic'],
    ['its own cause', cyclic, 'generic'],
    ['an object that cannot be read', revoked.proxy, 'generic'],
    ['undefined', undefined, 'generic'],
    ['a symbol', Symbol(), 'generic'],
  ];
  for (const [label, error, code] of cases) {
    it(`is ${code} for ${label}`, async () => {
      await world.open();
      await world.throw(error);
      expect(world.emitted.map((message) => message.code)).toEqual([code]);
      expect(world.reports.map((report) => report.code)).toEqual([code]);
    });
  }

  it('is read from the Blob of a failed download', async () => {
    await world.open();
    await world.throw(httpError(new Blob(['{"code":"EXPIRED"}'])));
    expect((await firstValueFrom(world.errors.message$)).code).toBe('EXPIRED');
  });

  it('brings along the text and the values that stand beside it in a nested body', async () => {
    await world.open({ showServerText: true, defaults: { LOW: 'Only {left} left' } });
    const textOf = (detail: object) => world.errors.textOf(httpError({ detail }));
    expect(textOf({ code: 'LOW', params: { left: 2 } })).toBe('Only 2 left');
    expect(textOf({ error: '[LOW] Few', left: 3 })).toBe('Only 3 left');
    expect(textOf({ error: '[NEW] Gone' })).toBe('Gone');
    expect(textOf({ code: 'NEW', message: 'Gone' })).toBe('Gone');
  });

  it('is matched whole', async () => {
    await world.open({ defaults: { CODE_12: 'Shorter', CODE_1234: 'Longer', code_123: 'Lower' } });
    expect(world.errors.textOf(httpError('[CODE_123] obj is null'))).toBe(GENERIC_TEXT);
  });

  it('is the first that has a message, if there are several', async () => {
    await world.open({ defaults: { A: 'First', B: 'Second' } });
    expect(world.errors.textOf(httpError({ message: '[ERROR][A] no', code: 'B' }))).toBe('First');
    expect(world.errors.textOf(httpError({ message: '[id] is missing', code: 'B' }))).toBe(
      'Second',
    );
  });

  it('comes from the extractor, which may inject or pass', async () => {
    const CODE = new InjectionToken('', { factory: () => 'MINE' });
    await world.open({
      defaults: { MINE: 'Mine {n}', A: 'Built in' },
      extract: (error) =>
        error === 1 ? { code: inject(CODE), params: { n: 1 } } : error === 2 ? 'A' : undefined,
    });
    expect([1, 2, new AppError('A')].map((error) => world.errors.textOf(error))).toEqual([
      'Mine 1',
      'Built in',
      'Built in',
    ]);
  });

  it("can bring the server's text along from the extractor", async () => {
    await world.open({
      showServerText: true,
      extract: () => ({ code: 'NEW', serverText: 'Theirs' }),
    });
    expect(world.errors.textOf(1)).toBe('Theirs');
  });
});
