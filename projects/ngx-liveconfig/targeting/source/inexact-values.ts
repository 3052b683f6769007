import { ConfigValues } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';

/**
 * A message for each value of a template that is a number without quotes and loses a digit as text.
 * `written` has the parts of the file whose numbers JavaScript prints in another way.
 */
export function inexactValues(template: unknown, written: unknown): string[] {
  if (!written || typeof written !== 'object') return [];
  return Object.entries(written).flatMap(([name, text]) => {
    const read = ɵjson.own(Object(template) as ConfigValues, name);
    return name === 'value' && typeof read === 'number' && read !== text
      ? `The template's value ${text} reads as ${read}. Put it in quotes to keep its digits.`
      : inexactValues(read, text);
  });
}
