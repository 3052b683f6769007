/** Names that the engine has interned, as it does the literals in an app's code. */
export function flagNames(length: number): string[] {
  return Object.keys(Object.fromEntries(Array.from({ length }, (_, n) => [`flag_${n}`, 0])));
}
