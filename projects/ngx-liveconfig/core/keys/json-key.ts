import { messageOf } from '../model/config-error';
import { toJsonValue } from '../model/json-value';
import { createKey, KeyOptions, KeyWithDefault } from './config-key';

/** What a {@link StandardSchema} answers. */
export type StandardResult<T> =
  | { readonly value: T; readonly issues?: undefined }
  | {
      readonly issues: readonly {
        readonly message: string;
        readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
      }[];
    };

/** The part of Standard Schema that is used here. zod, Valibot and ArkType schemas all fit. */
export interface StandardSchema<T = unknown> {
  readonly '~standard': {
    readonly validate: (value: unknown) => StandardResult<T> | Promise<StandardResult<T>>;
  };
}

function validate<T>(schema: StandardSchema<T>, value: unknown): T {
  const result = schema['~standard'].validate(value);
  if (result instanceof Promise) {
    result.catch(() => undefined);
    throw new Error('the schema is asynchronous or threw, and reads are synchronous');
  }
  if (!result.issues) return result.value;
  const problems = result.issues.slice(0, 3).map((issue) => {
    // Without a locale, zod/mini says only "Invalid input", but its issues hold more.
    const {
      path = [],
      expected,
      code,
    } = issue as typeof issue & { expected?: string; code?: string };
    const isVague = issue.message === 'Invalid input' && code;
    const message = isVague
      ? expected
        ? `expected ${expected}`
        : code.replace(/_/g, ' ')
      : issue.message;
    const place = path.map((part) => String(typeof part === 'object' ? part.key : part)).join('.');
    return place ? `${place}: ${message}` : message;
  });
  throw new Error(problems.join('; '));
}

function validateText<T>(schema: StandardSchema<T>, text: string): T {
  try {
    return validate(schema, toJsonValue(JSON.parse(text.trim())));
  } catch (error) {
    try {
      // The schema may want the text itself.
      return validate(schema, text);
    } catch (textError) {
      const isPlainText = error instanceof SyntaxError && !/^\s*[[{]/.test(text);
      throw new Error(messageOf(isPlainText ? textError : error), { cause: textError });
    }
  }
}

/** Structured data, from JSON or JSON text, checked by zod or any other Standard Schema. */
export function jsonKey<T, D extends NoInfer<T> | undefined = undefined>(
  name: string,
  schema: StandardSchema<T>,
  defaultValue?: D,
  options?: KeyOptions,
): KeyWithDefault<T, D> {
  return createKey<T, D>('json', name, defaultValue, options, (raw) =>
    typeof raw === 'string' ? validateText(schema, raw) : validate(schema, raw),
  );
}

/** Any other type. `decode` never gets `null` or `undefined`, and throws to refuse a value. */
export function customKey<T, D extends NoInfer<T> | undefined = undefined>(
  name: string,
  decode: (raw: unknown) => T,
  defaultValue?: D,
  options?: KeyOptions,
): KeyWithDefault<T, D> {
  return createKey<T, D>('custom', name, defaultValue, options, decode);
}
