import { ɵjson } from 'ngx-liveconfig/internal';
import { parseIfJson, toText } from '../panel/format';

/** The remote value that describes the others. */
export const CATEGORIES_NAME = 'config_categories';

/** What that value says about one name. */
export interface Listing {
  readonly category?: string;
  readonly title?: string;
  readonly description?: string;
  readonly choices: readonly string[];
}

export interface Categories {
  readonly listings: ReadonlyMap<string, Listing>;
  readonly issue?: string;
}

/** Takes what it can read, so that one bad entry costs no other its title. */
export function readCategories(raw: unknown): Categories {
  const listings = new Map<string, Listing>();
  const text = (value: unknown): string | undefined => toText(value).trim() || undefined;
  let isFaulty = false;
  const listOf = (value: unknown): readonly unknown[] => {
    isFaulty ||= !Array.isArray(value);
    return Array.isArray(value) ? value : [];
  };

  for (const entry of listOf(parseIfJson(raw ?? []))) {
    const { category, items } = ɵjson.isRecord(entry) ? entry : ({} as Record<string, unknown>);
    for (const item of listOf(items)) {
      if (!ɵjson.isRecord(item) || typeof item['key'] !== 'string') {
        isFaulty = true;
        continue;
      }
      const choices = toText(item['value']).split('|');
      listings.set(item['key'], {
        category: text(category),
        title: text(item['title']),
        description: text(item['description']),
        choices: [...new Set(choices.map((choice) => choice.trim()).filter(Boolean))],
      });
    }
  }
  const issue = `Some of "${CATEGORIES_NAME}" is unreadable. Expected [{ "category", "items": [{ "key", "value", "title", "description" }] }].`;
  return { listings, issue: isFaulty ? issue : undefined };
}
