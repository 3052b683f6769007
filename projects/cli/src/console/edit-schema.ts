import * as z from 'zod/mini';
import { Edit } from '../edits/edit';
import { Draft } from './api';

const text = z.string();
const maybeText = z.optional(text);
const scope = { platform: maybeText, condition: maybeText };
const op = <const T extends string[]>(...names: T): z.ZodMiniLiteral<T[number]> => z.literal(names);

const editSchema: z.ZodMiniType<Edit> = z.discriminatedUnion('op', [
  z.object({
    op: op('set'),
    name: text,
    value: text,
    condition: maybeText,
    isForEveryone: z.optional(z.boolean()),
    isNew: z.optional(z.boolean()),
  }),
  z.object({ op: op('unset'), name: text, condition: maybeText }),
  z.object({
    op: op('rollout'),
    name: text,
    percentage: z.number(),
    ramp: z.optional(z.array(z.object({ at: z.iso.datetime(), percentage: z.number() }))),
    value: maybeText,
  }),
  z.object({ op: op('maintenance'), isOn: z.boolean(), ...scope }),
  z.object({ op: op('require-version', 'offer-version'), version: z.nullable(text), ...scope }),
  z.object({ op: op('policy'), field: text, value: z.nullable(text), ...scope }),
  z.object({ op: op('condition'), name: text, expression: text }),
  z.object({ op: op('remove-condition'), name: text }),
  z.object({ op: op('move-condition'), name: text, above: z.nullable(text) }),
  z.object({
    op: op('experiment'),
    name: text,
    condition: text,
    experiment: z.object({
      id: text,
      exposure: z.number(),
      variants: z.array(z.object({ id: text, value: maybeText })),
    }),
  }),
]);

/** A draft, from the page or from a file. Its id names that file. */
export const draftSchema: z.ZodMiniType<Draft> = z.object({
  id: text.check(z.regex(/^[\w-]{1,64}$/)),
  base: z.optional(z.object({ version: z.int(), hash: text })),
  edits: z.array(editSchema),
});
