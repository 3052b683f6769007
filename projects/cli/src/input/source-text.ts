import { CommandError, FINDINGS } from '../command';
import { Finding, Place, Problem } from '../finding';

/** The way to a value in a document. */
export type Path = readonly (string | number)[];

/** The offsets in the text at which a value, its name and its parts start. */
export interface Located {
  readonly offset: number;
  readonly nameOffset?: number;
  readonly parts?: ReadonlyMap<string, Located>;
}

/** A file's text, and what has been found in it while reading. */
export class SourceText {
  readonly findings: Finding[] = [];
  #knownLineStarts?: number[];

  constructor(
    readonly file: string,
    readonly text: string,
  ) {}

  get #lineStarts(): number[] {
    if (!this.#knownLineStarts) {
      this.#knownLineStarts = [0];
      const lineBreak = /\r\n?|\n/g;
      while (lineBreak.test(this.text)) this.#knownLineStarts.push(lineBreak.lastIndex);
    }
    return this.#knownLineStarts;
  }

  placeOf(offset: number): Place {
    let [low, high] = [0, this.#lineStarts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.#lineStarts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - this.#lineStarts[low] + 1 };
  }

  offsetOf(line = 1, column = 1): number {
    return (this.#lineStarts[line - 1] ?? 0) + column - 1;
  }

  findingAt(offset: number, problem: Problem): Finding {
    return { file: this.file, ...this.placeOf(offset), ...problem };
  }

  report(offset: number, problem: Problem): void {
    this.findings.push(this.findingAt(offset, problem));
  }

  /** Ends the command with a fault after which nothing more can be read. */
  fail(offset: number, code: string, message: string, cure: string): never {
    const finding = this.findingAt(offset, { severity: 'error', code, message, cure });
    throw new CommandError(FINDINGS, `${this.file} cannot be read.`, [finding]);
  }

  /** Adds a part to an object, and reports a name that it has already. The last counts. */
  addPart<T extends Located>(parts: Map<string, T>, name: string, part: T): void {
    const earlier = parts.get(name);
    if (earlier) {
      const { line } = this.placeOf(earlier.nameOffset ?? earlier.offset);
      this.report(part.nameOffset ?? part.offset, {
        severity: 'error',
        code: 'duplicate-name',
        message: `"${name}" is already set on line ${line}.`,
        cure: 'Remove or rename one; only the last counts.',
      });
    }
    parts.set(name, part);
  }
}
