import { Readable } from './read-loosely';

interface Picked {
  readonly values: object;
  readonly meta?: Readonly<Record<string, unknown>>;
}

/** Of `written`, only the parts that differ from `read`. A list is kept whole. */
function differences(read: unknown, written: unknown): unknown {
  if (JSON.stringify(read) === JSON.stringify(written)) return undefined;
  if (!read || !written || typeof written !== 'object' || Array.isArray(written)) return written;
  const parts = Object.entries(written).map(([name, part]) => [
    name,
    differences((read as Record<string, unknown>)[name], part),
  ]);
  return Object.fromEntries(parts.filter(([, part]) => part !== undefined));
}

/** A snapshot's `meta`, with the issues of its file and the numbers as they are written there. */
export function notesOn(
  file: Partial<Readable>,
  { values, meta }: Picked,
  pick: (body: unknown) => Picked,
): Pick<Picked, 'meta'> {
  let written: unknown;
  try {
    written = file.written && differences(values, pick(file.written).values);
  } catch {
    // The app's `pick` wants numbers. Text keys then read them as JavaScript prints them.
  }
  const issues = file.issues && [file.issues, meta?.['issues'] ?? []].flat();
  return { meta: { ...meta, ...(issues && { issues }), ...(!!written && { written }) } };
}
