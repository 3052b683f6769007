import { ConfigContext, NamedVersion } from 'ngx-liveconfig/core';

type Table = readonly (readonly [name: string, pattern: RegExp])[];

// On a server the text is a visitor's, and two of the patterns backtrack.
const MAX_LENGTH = 512;

// Most browsers also claim to be those further down, so the order matters.
const BROWSERS: Table = [
  ['Edge', /Edg(?:e|A|iOS)?\/([\d.]+)/],
  ['Opera', /OP(?:R|T|iOS)\/([\d.]+)/],
  ['Samsung Internet', /SamsungBrowser\/([\d.]+)/],
  ['Firefox', /(?:Firefox|FxiOS)\/([\d.]+)/],
  ['Chrome', /(?:Chrome|CriOS)\/([\d.]+)/],
  ['Safari', /Version\/([\d.]+).*Safari/],
];

const SYSTEMS: Table = [
  ['iOS', /(?:iPhone|iPad|iPod)\b.*? OS ([\d_]+)/],
  ['Android', /Android ?([\d.]*)/],
  ['Chrome OS', /CrOS \S+ ([\d.]+)/],
  ['Windows', /Windows NT ([\d.]+)/],
  ['Macintosh', /Mac OS X ?([\d_.]*)/],
  ['Linux', /Linux()/],
];

function lookUp(table: Table, userAgent: string): NamedVersion | undefined {
  for (const [name, pattern] of table) {
    const version = pattern.exec(userAgent.slice(0, MAX_LENGTH))?.[1].replace(/_/g, '.');
    if (version !== undefined) return version ? { name, version } : { name };
  }
  return undefined;
}

/** The few facts that conditions need. A parser of all user agents would be many times as large. */
export function readUserAgent(
  userAgent: string,
  touchPoints: number,
): Pick<ConfigContext, 'browser' | 'os' | 'deviceCategory'> {
  // An iPad presents itself as a Mac, but no Mac has a touch screen.
  const isDisguised = userAgent.includes('Macintosh') && touchPoints > 1;
  const isMobile = /Mobi/.test(userAgent);
  const isTablet =
    isDisguised || /iPad|Tablet/.test(userAgent) || (/Android/.test(userAgent) && !isMobile);
  return {
    browser: lookUp(BROWSERS, userAgent),
    os: isDisguised ? { name: 'iOS' } : lookUp(SYSTEMS, userAgent),
    deviceCategory: isTablet ? 'Tablet' : isMobile ? 'Mobile' : 'Desktop',
  };
}
