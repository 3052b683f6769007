import { Observable } from 'rxjs';
import * as z from 'zod/mini';
import {
  allOf,
  booleanKey,
  bytesKey,
  colorKey,
  ConfigClient,
  customKey,
  dateKey,
  derivedKey,
  enumKey,
  integerKey,
  jsonKey,
  KeyValue,
  listKey,
  not,
  numberKey,
  ReadableKey,
  stringKey,
  urlKey,
} from 'ngx-liveconfig/core';

type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** Compiles only if the key's value is exactly `T`. */
declare function reads<T>(): <K extends ReadableKey>(
  key: K & (Same<KeyValue<K>, T> extends true ? unknown : never),
) => void;
declare const client: ConfigClient;

const banner = z.object({ text: z.string() });

reads<boolean>()(booleanKey('k', false));
reads<boolean | undefined>()(booleanKey('k'));
reads<number>()(numberKey('k', 20));
reads<number | undefined>()(integerKey('k', undefined, { min: 1 }));
reads<string>()(stringKey('k', 'a'));
reads<'a' | 'b'>()(enumKey('k', ['a', 'b'], 'a'));
reads<1 | 2 | undefined>()(enumKey('k', [1, 2]));
reads<string>()(urlKey('k', '/'));
reads<string>()(colorKey('k', '#fff'));
reads<Date>()(dateKey('k', new Date(0)));
reads<Readonly<Uint8Array> | undefined>()(bytesKey('k'));
reads<readonly string[]>()(listKey('k', []));
reads<{ text: string }>()(jsonKey('k', banner, { text: 'a' }));
reads<{ text: string } | undefined>()(jsonKey('k', banner));
reads<bigint>()(customKey('k', (raw) => BigInt(String(raw)), 0n));
reads<boolean>()(allOf(booleanKey('a'), not(booleanKey('b', true))));
reads<number>()(derivedKey({ size: numberKey('k', 1) }, ({ size }) => size * 2));
client.select(numberKey('k', 1)) satisfies Observable<number>;

// @ts-expect-error The check above can fail.
reads<number>()(numberKey('k'));
// @ts-expect-error A default of another type.
booleanKey('k', 'true');
// @ts-expect-error A default of another type.
numberKey('k', '20');
// @ts-expect-error A default outside the choices.
enumKey('k', ['a', 'b'], 'c');
// @ts-expect-error A default that the schema would refuse.
jsonKey('k', banner, { text: 1 });
// @ts-expect-error A default with a misspelt field.
jsonKey('k', banner, { txet: 'a' });
// @ts-expect-error A default that the decoder cannot give.
customKey('k', Number, 'a');
// @ts-expect-error Bounds belong to numbers.
booleanKey('k', true, { min: 1 });
// @ts-expect-error Only flags can be combined.
allOf(numberKey('k', 1));
// @ts-expect-error A name is no key.
client.get('k');
// @ts-expect-error An optional key may have no value.
client.get(numberKey('k')).toFixed();
// @ts-expect-error Lists are read-only.
client.get(listKey('k', [])).push('a');
