/** Something wrong with a condition. `index` counts from 0. */
export interface Finding {
  readonly problem: string;
  readonly hint: string;
  readonly index?: number;
}

/** Ends the reading of a condition. */
export class Unreadable extends Error {
  constructor(readonly finding: Finding) {
    super(finding.problem);
  }
}

/** Reads the tokens of an expression, and collects what Firebase would refuse. */
export class Scanner {
  readonly refusals: Finding[] = [];
  #index = 0;

  constructor(readonly text: string) {}

  /** Where the next token starts. */
  get index(): number {
    while (/\s/.test(this.text.charAt(this.#index))) this.#index++;
    return this.#index;
  }

  fail(problem: string, hint: string, index = this.index): never {
    throw new Unreadable({ problem, hint, index });
  }

  /** Notes a form whose meaning is plain but that Firebase does not accept. */
  refuse(form: string, hint: string, index: number): void {
    this.refusals.push({ problem: `Firebase would refuse ${form}`, hint, index });
  }

  expected(what: string, hint: string): never {
    const found = this.text.slice(this.index, this.index + 12).match(/^(\w+|\S)/u)?.[0];
    if (found && '‘’“”'.includes(found))
      this.fail(`found the typographic quote ${found}`, "Use plain quotes: '");
    return this.fail(
      `expected ${what} but found ${found ? JSON.stringify(found) : 'the end'}`,
      hint,
    );
  }

  /** `pattern` must be sticky. */
  match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.index;
    const found = pattern.exec(this.text)?.[0];
    this.#index += found?.length ?? 0;
    return found;
  }

  /** Takes the token if it is next. A word must be whole. */
  take(token: string): boolean {
    const end = this.index + token.length;
    const isFound =
      this.text.startsWith(token, this.index) &&
      !(/\w$/.test(token) && /\w/.test(this.text.charAt(end)));
    if (isFound) this.#index = end;
    return isFound;
  }

  need(token: string, hint: string): void {
    if (!this.take(token)) this.expected(`"${token}"`, hint);
  }

  word(): string | undefined {
    return this.match(/[A-Za-z_]\w*/y);
  }

  /** A number as it is written, which may be a dotted version. */
  number(): string | undefined {
    return this.match(/[+-]?\.?\d[\d.]*/y);
  }

  string(): string | undefined {
    const start = this.index;
    const quote = this.text[start];
    if (quote !== "'" && quote !== '"') return undefined;
    if (quote === '"') this.refuse('double quotes', 'Use single quotes', start);
    let value = '';
    for (let index = start + 1; index < this.text.length; index++) {
      const char = this.text[index];
      if (char === quote) {
        this.#index = index + 1;
        return value;
      }
      // Any other backslash stays, so that `\.` and `\\.` both reach a pattern as an escaped dot.
      const isEscape = char === '\\' && [quote, '\\'].includes(this.text[index + 1]);
      value += isEscape ? this.text[++index] : char;
    }
    return this.fail('a text has no closing quote', `Add ${quote}`, start);
  }

  /** Items up to `closer`, whose opener has been taken. */
  items<T>(closer: string, readItem: () => T): T[] {
    const items: T[] = [];
    if (this.take(closer)) return items;
    do items.push(readItem());
    while (this.take(','));
    this.need(closer, `Separate items with commas, and end with ${closer}`);
    // A copy has none of the spare room of an array that grew.
    return items.slice();
  }
}
