import { ConfigError, SourceRequest } from 'ngx-liveconfig/core';

type Context = SourceRequest['context'];

/** A value, or a function that gives it for each request and may be async. */
export type PerRequest<T> = T | ((context: Context) => T | PromiseLike<T>);

export async function valueFor<T>(option: PerRequest<T>, context: Context): Promise<T> {
  return typeof option === 'function' ? (option as (context: Context) => T)(context) : option;
}

export function assertText(value: unknown, option: string, source: string): void {
  if (typeof value === 'string' && value.trim()) return;
  throw new ConfigError('invalid-option', `Give ${source}() the option "${option}", as text.`);
}

export function bearer(token: string | null | undefined): Record<string, string> {
  return token ? { Authorization: `Bearer ${token}` } : {};
}

export function withoutEndSlash(url: string): string {
  return url.replace(/\/+$/, '');
}
