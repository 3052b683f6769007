/** A text, or a map from language tags such as `de` or `pt-BR` to texts. */
export type LocalizedText = string | Readonly<Record<string, string>>;

function normalize(tag: string): string {
  return tag.trim().toLowerCase().replace(/_/g, '-');
}

/**
 * The text for a language: its exact tag, a shorter form of it, another region of it, then `default`,
 * English, and the first entry. A blank text counts as missing.
 */
export function pickText(text: LocalizedText | undefined, language = 'en'): string | undefined {
  const entries = Object.entries(typeof text === 'string' ? { default: text } : (text ?? {}))
    .filter(([, value]) => value.trim())
    .map(([tag, value]) => [normalize(tag), value] as const);
  const parts = normalize(language).split('-');
  const exact = (wanted: string): string | undefined =>
    entries.find(([tag]) => tag === wanted)?.[1];
  const related = (wanted: string): string | undefined =>
    entries.find(([tag]) => tag.split('-')[0] === wanted)?.[1];
  return (
    parts.map((_, cut) => exact(parts.slice(0, parts.length - cut).join('-'))).find(Boolean) ??
    related(parts[0]) ??
    exact('default') ??
    related('en') ??
    entries[0]?.[1]
  );
}
