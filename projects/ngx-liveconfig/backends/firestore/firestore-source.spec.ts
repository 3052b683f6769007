import { firestoreSource, FirestoreSourceOptions } from 'ngx-liveconfig/backends';
import { bytesKey, ConfigContext, dateKey, numberKey } from 'ngx-liveconfig/core';
import { FakeHttp } from '../../test-support/fake-http';
import { current, World } from '../../test-support/world';

describe('firestoreSource', () => {
  const DOCUMENTS =
    'https://firestore.googleapis.com/v1/projects/shop/databases/(default)/documents';
  const size = numberKey('size', 0);
  let world: World;
  let http: FakeHttp;
  let fields: unknown;

  const launch = (options?: Partial<FirestoreSourceOptions>, context?: ConfigContext) =>
    world.launch({
      source: firestoreSource({ projectId: 'shop', ...options }),
      fetch: http.fetch,
      context,
    });

  beforeEach(() => {
    world = new World();
    fields = { size: { integerValue: '20' } };
    http = new FakeHttp(() => ({ name: 'a/b', fields, updateTime: '2030-01-01T00:00:00.123456Z' }));
  });

  it('reads every type of value', async () => {
    const cases: Record<string, [unknown, unknown]> = {
      none: [{ nullValue: null }, null],
      off: [{ booleanValue: false }, false],
      text: [{ stringValue: '' }, ''],
      whole: [{ integerValue: '-42' }, -42],
      huge: [{ integerValue: '9007199254740993' }, '9007199254740993'],
      half: [{ doubleValue: 0.5 }, 0.5],
      endless: [{ doubleValue: 'Infinity' }, 'Infinity'],
      time: [
        { timestampValue: '2030-05-01T10:00:00.123456789Z' },
        '2030-05-01T10:00:00.123456789Z',
      ],
      bytes: [{ bytesValue: 'AQL/' }, 'AQL/'],
      link: [{ referenceValue: 'projects/shop/x' }, 'projects/shop/x'],
      place: [{ geoPointValue: { latitude: 51.5 } }, { latitude: 51.5, longitude: 0 }],
      noItems: [{ arrayValue: {} }, []],
      noFields: [{ mapValue: {} }, {}],
      nested: [
        { arrayValue: { values: [{ mapValue: { fields: { values: { integerValue: '1' } } } }] } },
        [{ values: 1 }],
      ],
      ['__proto__']: [{ stringValue: 'a name' }, 'a name'],
    };
    const column = (index: number) =>
      Object.entries(cases).map(([name, pair]) => [name, pair[index]]);
    fields = Object.fromEntries(column(0));
    const client = await launch();
    const { values, version } = current(client.active$);
    expect<unknown>(Object.entries(values)).toEqual(column(1));
    expect(version).toBe('2030-01-01T00:00:00.123456Z');
    expect(Number(client.get(dateKey('time', new Date(0))))).toBe(
      Date.UTC(2030, 4, 1, 10, 0, 0, 123),
    );
    expect([...client.get(bytesKey('bytes', new Uint8Array()))]).toEqual([1, 2, 255]);
  });

  it('lets a field that is no number, or of an unknown type, change nothing', async () => {
    const client = await launch();
    expect(client.get(size)).toBe(20);
    for (const value of [{ doubleValue: 'NaN' }, { integerValue: '' }, { laterValue: 3 }]) {
      fields = { size: value, other: { booleanValue: true } };
      await client.fetch();
      expect(client.get(size)).toBe(20);
      expect(client.details(size).issue?.code).toBe('invalid-value');
      expect(client.getByName('other')).toBe(true);
    }
  });

  it('refuses JSON that is no document, and nesting past the limit', async () => {
    const client = await launch();
    let deep: unknown = { nullValue: null };
    for (let level = 0; level < 300; level++) deep = { mapValue: { fields: { deep } } };
    fields = { deep };
    expect((await client.fetch()).error?.code).toBe('limit-exceeded');
    for (const body of [{}, [], null, { documents: [] }, { name: 'a/b', fields: [] }]) {
      http.answer = () => body;
      expect((await client.fetch({ force: true })).error?.code).toBe('invalid-payload');
    }
    expect(client.get(size)).toBe(20);
  });

  it('asks for the document of the environment, with no header that needs a preflight', async () => {
    const client = await launch({ token: () => null });
    await client.setContext({ environment: 'staging #2' });
    expect(http.requests.map(({ url }) => url)).toEqual([
      `${DOCUMENTS}/config/default`,
      `${DOCUMENTS}/config/staging%20%232`,
    ]);
    expect(http.last.headers).toEqual({});
  });

  it('takes another place and credentials', async () => {
    await launch({
      baseUrl: 'http://localhost:8080/',
      databaseId: 'eu',
      collection: '/apps/web/config/',
      document: 'live',
      apiKey: 'k&y',
      token: async () => 'id-token',
      headers: { 'X-Firebase-AppCheck': 'checked' },
    });
    expect(http.last.url).toBe(
      'http://localhost:8080/v1/projects/shop/databases/eu/documents/apps/web/config/live?key=k%26y',
    );
    expect(http.last.headers).toEqual({
      authorization: 'Bearer id-token',
      'x-firebase-appcheck': 'checked',
    });
  });

  it('keeps a shared document through a sign-in, and drops one that is per context', async () => {
    const cases: [Partial<FirestoreSourceOptions>, number][] = [
      [{}, 20],
      [{ document: ({ id }) => id }, 0],
      [{ perContext: true }, 0],
    ];
    for (const [options, shown] of cases) {
      const client = await launch(options, { id: 'first' });
      void client.setContext({ id: 'second' });
      expect(client.get(size)).toBe(shown);
    }
  });

  it('refuses names that would lead to another document', async () => {
    expect(() => firestoreSource({ projectId: '' })).toThrowError(/"projectId"/);
    expect(() => firestoreSource({ projectId: 'shop', collection: 'config/live' })).toThrowError(
      /not the path of a collection/,
    );
    for (const document of ['', '..', 'a/b']) {
      const client = await launch({ document });
      expect(current(client.status$).lastError?.code).toBe('invalid-option');
    }
    expect(http.requests).toEqual([]);
  });

  it('applies the other fields beside a whole number that is an object', async () => {
    fields = { size: { integerValue: '20' }, odd: { integerValue: { toString: 1 } } };
    expect((await launch()).get(size)).toBe(20);
  });
});
