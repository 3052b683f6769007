// The page's own storage ends with its port, so drafts are also kept on disk.
import * as fs from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { Draft, KeptDraft } from './api';
import { draftSchema } from './edit-schema';

const FORMAT = 1;

const fileSchema = z.object({
  format: z.literal(FORMAT),
  savedAt: z.string(),
  pid: z.int(),
  draft: draftSchema,
});

function stateFolder(): string {
  const { XDG_STATE_HOME, LOCALAPPDATA } = process.env;
  return XDG_STATE_HOME || LOCALAPPDATA || join(homedir(), '.local', 'state');
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** The drafts of one target, a file each, so that no page overwrites another's. */
export class DraftFiles {
  readonly #folder: string;

  constructor(targetId: string) {
    this.#folder = join(stateFolder(), 'liveconfig', 'drafts', targetId);
  }

  /** Newest first. A file that is damaged or of a later format is left alone. */
  list(): KeptDraft[] {
    const names = fs.existsSync(this.#folder) ? fs.readdirSync(this.#folder) : [];
    return names
      .filter((name) => name.endsWith('.json'))
      .flatMap((name) => this.#read(name) ?? [])
      .sort((a, b) => b.savedAt.localeCompare(a.savedAt));
  }

  /** Gives a warning if the draft could not be kept. */
  save(draft: Draft): string | undefined {
    const file = join(this.#folder, `${draft.id}.json`);
    const record = { format: FORMAT, savedAt: new Date().toISOString(), pid: process.pid, draft };
    try {
      if (!draft.edits.length) return void fs.rmSync(file, { force: true });
      fs.mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
      fs.writeFileSync(`${file}.${process.pid}`, JSON.stringify(record));
      return void fs.renameSync(`${file}.${process.pid}`, file);
    } catch (error) {
      if (!draft.edits.length) return undefined;
      return `The draft is kept in this tab only: ${(error as Error).message}`;
    }
  }

  #read(name: string): KeptDraft | undefined {
    try {
      const text = fs.readFileSync(join(this.#folder, name), 'utf8');
      const { draft, savedAt, pid } = fileSchema.parse(JSON.parse(text));
      return { ...draft, savedAt, isOrphan: !isRunning(pid) };
    } catch {
      return undefined;
    }
  }
}
