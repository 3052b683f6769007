import { browserContext, compileTemplate } from 'ngx-liveconfig/targeting';
import { parameter, template } from '../../test-support/templates';
import fixture from '../format-1.fixture.json';

describe('browserContext', () => {
  const RECORD = 'liveconfig:app:default:first-open';
  const webkit = 'AppleWebKit/537.36 (KHTML, like Gecko)';
  const mac = 'Macintosh; Intel Mac OS X 10_15_7';
  const agents: [string, string, number, string][] = [
    [
      'Windows NT 10.0; Win64; x64',
      'Chrome/141.0.0.0 Safari/537.36',
      10,
      'Chrome 141.0.0.0, Windows 10.0, Desktop',
    ],
    [
      'Windows NT 10.0; Win64; x64',
      'Chrome/141.0.0.0 Safari/537.36 Edg/141.0.1',
      0,
      'Edge 141.0.1, Windows 10.0, Desktop',
    ],
    [
      'X11; CrOS x86_64 14541.0.0',
      'Chrome/140.0 Safari/537.36 OPR/120.0',
      0,
      'Opera 120.0, Chrome OS 14541.0.0, Desktop',
    ],
    [mac, 'Version/18.1 Safari/605.1.15', 0, 'Safari 18.1, Macintosh 10.15.7, Desktop'],
    [mac, 'Version/18.1 Safari/605.1.15', 5, 'Safari 18.1, iOS, Tablet'],
    [
      'iPhone; CPU iPhone OS 17_4 like Mac OS X',
      'CriOS/141.0 Mobile/15E148 Safari/604.1',
      5,
      'Chrome 141.0, iOS 17.4, Mobile',
    ],
    [
      'iPad; CPU OS 12_5 like Mac OS X',
      'Version/12.1 Mobile/15E148 Safari/604.1',
      5,
      'Safari 12.1, iOS 12.5, Tablet',
    ],
    [
      'Linux; Android 14; K',
      'SamsungBrowser/26.0 Chrome/122.0 Mobile Safari/537.36',
      5,
      'Samsung Internet 26.0, Android 14, Mobile',
    ],
    ['Linux; Android 10; K', 'Chrome/141.0 Safari/537.36', 5, 'Chrome 141.0, Android 10, Tablet'],
    ['X11; Linux x86_64; rv:140.0', 'Firefox/140.0', 0, 'Firefox 140.0, Linux, Desktop'],
    ['unknown', 'Fridge/1', 0, ', , Desktop'],
  ];

  beforeEach(() =>
    jasmine
      .clock()
      .install()
      .mockDate(new Date(2030, 0, 1, 12)),
  );
  afterEach(() => {
    jasmine.clock().uninstall();
    localStorage.removeItem(RECORD);
  });

  for (const [system, products, maxTouchPoints, expected] of agents) {
    it(`recognises ${expected}`, () => {
      const userAgent = `Mozilla/5.0 (${system}) ${webkit} ${products}`;
      const { browser, os, deviceCategory } = browserContext(
        {},
        { navigator: { userAgent, maxTouchPoints } },
      );
      const names = [browser, os].map((found) => Object.values(found ?? {}).join(' '));
      expect([...names, deviceCategory].join(', ')).toBe(expected);
    });
  }

  it('describes this browser in terms that conditions understand', async () => {
    const browser = CSS.supports('-moz-appearance', 'none') ? 'Firefox' : 'Chrome';
    const rule = [
      "device.os == 'web'",
      `app.browserAndVersion.inOne([browserName('${browser}').version.>=('100')])`,
      `device.language in ['${navigator.language}']`,
      "device.category.contains(['Desktop'])",
      "app.customSignal['days_since_install'] < 1",
      "app.customSignal['day_of_week'].exactlyMatches(['tuesday'])",
    ].join(' && ');
    const { resolve } = await compileTemplate(
      template({ rule }, { text: parameter('no', { rule: 'yes' }) }),
    );
    expect(resolve(browserContext()).values).toEqual({ text: 'yes' });
  });

  it('remembers the first launch and its version', () => {
    const { firstOpenAt } = browserContext({ appVersion: '1.0' });
    jasmine.clock().tick(3.5 * 86_400_000);
    const later = browserContext({ appVersion: '2.0' });
    expect(later.firstOpenAt).toBe(firstOpenAt);
    expect(later.signals).toEqual({
      first_version: '1.0',
      days_since_install: 3,
      day_of_week: 'saturday',
    });
  });

  it('counts no negative days after the clock is set back', () => {
    browserContext();
    jasmine.clock().mockDate(new Date(2020, 0, 1));
    expect(browserContext().signals?.['days_since_install']).toBe(0);
  });

  it('lets what the app gives win, but not what it leaves undefined', () => {
    const context = browserContext({
      platform: 'ios',
      language: undefined,
      country: 'at',
      signals: { day_of_week: 'x', plan: 'pro' },
    });
    expect(context).toEqual(
      jasmine.objectContaining({ platform: 'ios', language: navigator.language, country: 'at' }),
    );
    expect(context.signals).toEqual({ days_since_install: 0, day_of_week: 'x', plan: 'pro' });
  });

  it('claims no first launch that storage cannot keep', () => {
    const storage = { getItem: () => null, setItem: jasmine.createSpy().and.throwError('Full') };
    expect(browserContext({}, { storage }).firstOpenAt).toBeUndefined();
  });

  it('opens format 1, replaces garbage and leaves a newer format alone', () => {
    const read = (text: string) => (
      localStorage.setItem(RECORD, text),
      browserContext().firstOpenAt
    );
    expect(read(JSON.stringify(fixture.find(({ name }) => name === RECORD)))).toBe(1893196800000);
    expect(['{"form', 'null', '{"format":1,"data":7}'].map(read)).toEqual([
      Date.now(),
      Date.now(),
      Date.now(),
    ]);
    expect([read('{"format":2}'), localStorage.getItem(RECORD)]).toEqual([
      undefined,
      '{"format":2}',
    ]);
  });

  it('reads only the start of an overlong user agent, and no endless first launch', () => {
    const storage = { getItem: () => '{"format":1,"data":{"at":1e999}}', setItem: () => {} };
    const navigator = { userAgent: `${' '.repeat(512)}Firefox/140.0` };
    const { browser, firstOpenAt } = browserContext({}, { storage, navigator });
    expect([browser, Number.isFinite(firstOpenAt)]).toEqual([undefined, true]);
  });
});
