import { ɵrespeltNumbers } from 'ngx-liveconfig/internal';

/**
 * A message for each value of a template that is a number without quotes and loses a digit as text.
 * `written` has the parts of the file whose numbers JavaScript prints in another way.
 */
export function inexactValues(template: unknown, written: unknown): string[] {
  return [...ɵrespeltNumbers(template, written)]
    .filter(([path]) => path.at(-1) === 'value')
    .map(
      ([, text]) =>
        `The template's value ${text} reads as ${+text}. Put it in quotes to keep its digits.`,
    );
}
