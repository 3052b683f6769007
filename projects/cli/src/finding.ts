/** A place in a file. Both count from 1. */
export interface Place {
  readonly line: number;
  readonly column: number;
}

/** Something to mend or to know. Only errors fail a check, and warnings do with `--strict`. */
export interface Problem {
  readonly severity: 'error' | 'warning' | 'note';
  /** The kind, for scripts. */
  readonly code: string;
  readonly message: string;
  readonly cure: string;
}

/** A problem and where it is. */
export interface Finding extends Problem, Place {
  readonly file: string;
}

/** Stands for the file of a config that is in none, and so has no places to show. */
export const EDITED = 'The edited config';

export const isError = ({ severity }: Problem): boolean => severity === 'error';

/** Lines in the form that editors and CI logs turn into links. */
export function formatFindings(findings: readonly Finding[]): string[] {
  return findings.flatMap(({ file, line, column, severity, message, cure }) => [
    `${file === EDITED ? '' : `${file}:${line}:${column}: `}${severity}: ${message}`,
    `  ${cure}`,
  ]);
}

/** A value as JSON, cut to fit in a message. */
export function quote(value: unknown, maxLength = 80): string {
  const text = JSON.stringify(value);
  return text.length > maxLength ? `${text.slice(0, maxLength)}…` : text;
}

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString('en')} ${noun}${amount === 1 ? '' : 's'}`;
}
