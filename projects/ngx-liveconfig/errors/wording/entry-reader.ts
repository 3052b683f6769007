import { ɵjson } from 'ngx-liveconfig/internal';
import * as z from 'zod/mini';
import { ErrorEntry } from '../error-types';

export const SEVERITIES = ['fatal', 'non-fatal', 'not-reported'] as const;

/** Makes a function that reads one entry of a catalogue, or throws what is wrong with it. */
export function createEntryReader(): (raw: unknown) => ErrorEntry {
  const schema = z.strictObject(
    {
      message: z.optional(
        z.union(
          [z.string(), z.record(z.string(), z.string())],
          'expected text, or a map from language to text',
        ),
      ),
      severity: z.optional(
        z.enum(SEVERITIES, 'expected a severity of "fatal", "non-fatal" or "not-reported"'),
      ),
      silent: z.optional(z.boolean('expected "silent" to be true or false')),
    },
    'expected only "message", "severity" and "silent"',
  );
  return (raw) => {
    // Firebase carries an object as JSON text, but a message too may begin with a brace.
    const value = typeof raw === 'string' && /^\s*\{\s*["}]/.test(raw) ? ɵjson.parseJson(raw) : raw;
    const isEntry =
      ɵjson.isRecord(value) && Object.keys(schema.shape).some((name) => Object.hasOwn(value, name));
    const result = schema.safeParse(isEntry ? value : { message: value });
    if (!result.success) throw new Error(result.error.issues[0].message);
    return result.data;
  };
}
