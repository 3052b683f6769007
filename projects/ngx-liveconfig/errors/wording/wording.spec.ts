import { signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { AppError, withErrorMessages } from 'ngx-liveconfig/errors';
import { ErrorWorld, GENERIC_TEXT, httpError } from '../../test-support/error-world';

describe('the wording of an error', () => {
  let world: ErrorWorld;
  beforeEach(() => (world = new ErrorWorld()));
  const textsOf = (...codes: string[]) => codes.map((c) => world.errors.textOf(new AppError(c)));

  it('comes from a parameter, the catalogue, the defaults, then the generic message', async () => {
    await world.open(
      { key: 'texts', prefix: 'error_', defaults: { A: 'a', B: 'b', C: 'Bundled', D: 'Kept' } },
      { error_A: 'Parameter', texts: { A: 'a', B: 'Catalogue', D: ' ', generic: 'Oops' } },
    );
    expect(textsOf('A', 'B', 'C', 'D', 'E')).toEqual([
      'Parameter',
      'Catalogue',
      'Bundled',
      'Kept',
      'Oops',
    ]);
  });

  it('reads values as Firebase sends them', async () => {
    await world.open(
      { prefix: 'error_', language: 'de' },
      {
        error_messages: '{"A":"Text"}',
        error_auth_no_user: '{"en":"Who?","de":"Wer?"}',
        error_B: '{name} first',
      },
    );
    expect(textsOf('A', 'auth/no-user', 'B', 'messages')).toEqual([
      'Text',
      'Wer?',
      '{name} first',
      GENERIC_TEXT,
    ]);
  });

  it('reads no other value without a prefix', async () => {
    await world.open({}, { A: 'Private', error_A: 'Private' });
    expect(textsOf('A')).toEqual([GENERIC_TEXT]);
  });

  it('passes over bad entries, and says which and why', async () => {
    const bad = {
      A: 5,
      B: { severity: 'loud' },
      C: { de: 'Nein', silent: true },
      D: '{"en": "Cut',
    };
    await world.open({ defaults: { A: 'Bundled' } }, { error_messages: { ...bad, E: 'Good' } });
    expect(world.eventsOf('key-issue').map(({ error }) => error.message)).toEqual([
      jasmine.stringMatching(/"A" of "error_messages".*expected text/),
      jasmine.stringMatching(/"B".*"non-fatal"/),
      jasmine.stringMatching(/"C".*expected only/),
      jasmine.stringMatching(/"D".*JSON/),
    ]);
    expect(textsOf('A', 'D', 'E')).toEqual(['Bundled', GENERIC_TEXT, 'Good']);
  });

  it('keeps the last good catalogue and parameter', async () => {
    await world.open({ prefix: 'e_' }, { error_messages: { A: 'One' }, e_B: 'Two' });
    expect(textsOf('A', 'B')).toEqual(['One', 'Two']);
    await world.publish({ error_messages: '{"A": ', e_B: [] });
    expect(textsOf('A', 'B')).toEqual(['One', 'Two']);
  });

  it('changes on screen, whatever the activation policy', async () => {
    await world.open({ prefix: 'e_' }, {}, { options: { activation: 'manual' } });
    await world.throw(new AppError('A'));
    await world.publish({ error_messages: { A: 'Better' } });
    expect(world.texts).toEqual(['Better']);
    await world.publish({ e_A: 'Best' });
    expect(world.emitted.map(({ id, text }) => [id, text])).toEqual([
      [1, GENERIC_TEXT],
      [1, 'Better'],
      [1, 'Best'],
    ]);
    await world.publish({ e_A: { silent: true } });
    expect(world.texts).toEqual([]);
  });

  it("follows the context's language, or a signal", async () => {
    const defaults = { A: { en: 'No', de: 'Nein', fr: 'Non' } };
    await world.open({ defaults }, {}, { options: { context: { language: 'de-CH' } } });
    await world.throw(new AppError('A'));
    await world.client.setContext({ language: 'fr' });
    expect(world.emitted.map(({ text }) => text)).toEqual(['Nein', 'Non']);

    const language = signal('ja');
    await world.open({ defaults, language });
    await world.throw(new AppError('A'));
    language.set('de');
    TestBed.tick();
    expect(world.emitted.map(({ text }) => text)).toEqual(['No', 'Nein']);
  });

  it('fills placeholders once, with plain values', async () => {
    await world.open({ defaults: { A: '{a} {b} {c} {status} {missing} {list} {constructor}' } });
    const body = { code: 'A', a: '{b}', b: 'outer', c: 0, list: [1], params: { b: '$&' } };
    expect(world.errors.textOf(httpError(body, 409))).toBe(
      '{b} $& 0 409 {missing} {list} {constructor}',
    );
  });

  it('bounds values and texts', async () => {
    await world.open({ defaults: { A: '{a}', B: '{a}'.repeat(1e5) } });
    const params = { a: '😀'.repeat(1e5) };
    expect(world.errors.textOf(new AppError('A', { params }))).toBe(`${'😀'.repeat(99)}…`);
    expect(world.errors.textOf(new AppError('B', { params })).length).toBeLessThanOrEqual(1000);
  });

  it('takes __proto__ and constructor for names like any other', async () => {
    await world.open({ prefix: '_' });
    expect(textsOf('__proto__', '_proto__', 'constructor')).toEqual(Array(3).fill(GENERIC_TEXT));
    await world.publish({ error_messages: '{"__proto__":"P {__proto__}","constructor":"C"}' });
    expect(textsOf('constructor')).toEqual(['C']);
    expect(world.errors.textOf(httpError('{"code":"__proto__","__proto__":"x"}'))).toBe('P x');
  });

  it("is the server's for an unknown code, if the app opts in", async () => {
    const errors = [
      httpError({ message: '[NEW] Sold out' }),
      httpError({ type: '/credit', title: 'Credit', detail: 'You have {status}' }),
      httpError('[KNOWN] obj is null'),
      httpError('obj is null'),
    ];
    const texts = () => errors.map((error) => world.errors.textOf(error));
    await world.open({ defaults: { KNOWN: 'Ours' } });
    expect(texts()).toEqual([GENERIC_TEXT, GENERIC_TEXT, 'Ours', GENERIC_TEXT]);
    await world.open({ defaults: { KNOWN: 'Ours' }, showServerText: true });
    expect(texts()).toEqual(['Sold out', 'You have {status}', 'Ours', GENERIC_TEXT]);
  });

  it('refuses options that cannot work', () => {
    expect(() => withErrorMessages({ prefix: '' })).toThrowError(/empty prefix/);
    expect(() => withErrorMessages({ duration: NaN })).toThrowError(/duration/);
    expect(() => withErrorMessages({ stormGap: 0 })).toThrowError(/stormGap/);
  });
});
