import { Draft } from './api';

const FORMAT = 1;
const keyOf = (targetId: string): string => `liveconfig-draft:${targetId}`;

function isDraft(draft?: Partial<Draft>): draft is Draft {
  const hasEdits = Array.isArray(draft?.edits) && draft.edits.every((edit) => edit?.op);
  return hasEdits && typeof draft?.id === 'string';
}

/** The draft that this tab had before a reload. */
export function readTabDraft(targetId: string): Draft | undefined {
  try {
    const { format, draft } = JSON.parse(sessionStorage.getItem(keyOf(targetId)) ?? '{}');
    return format === FORMAT && isDraft(draft) ? draft : undefined;
  } catch {
    return undefined;
  }
}

export function saveTabDraft(targetId: string, draft: Draft): void {
  try {
    sessionStorage.setItem(keyOf(targetId), JSON.stringify({ format: FORMAT, draft }));
  } catch {
    // The command keeps a copy.
  }
}
