/** Names that the engine has interned, as it does the literals in an app's code. */
export function flagNames(length: number): string[] {
  // With a prototype, the engine would prepare object shapes for these names, as no app has it do.
  const names = Object.create(null);
  for (let n = 0; n < length; n++) names[`flag_${n}`] = 0;
  return Object.keys(names);
}
