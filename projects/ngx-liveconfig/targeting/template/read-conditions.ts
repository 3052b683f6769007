import { ɵjson } from 'ngx-liveconfig/internal';
import * as z from 'zod/mini';
import { compileRule, Patterns, Predicate } from '../rules/compile-rule';
import { parseExpression } from '../rules/parse-expression';
import { printRule } from '../rules/print-rule';
import { createTreeReader } from '../rules/read-tree';
import { leavesOf, patternsOf, Rule } from '../rules/rule';
import { Finding, Unreadable } from '../rules/scanner';
import { chunkLoader } from './chunk-loader';
import { TemplateIssue } from './template-types';

// Compiling a pattern takes time that grows with its length.
const MAX_PATTERN_LENGTH = 2000;
// A short pattern can be a large program: `a{1000}` has a thousand steps, and each takes memory.
const MAX_STEPS = 200_000;

const loadPatternEngine = chunkLoader('pattern engine', () => import('re2js'), 'RE2JS');

/** A condition, ready to evaluate. One that could not be read has no rule. */
export interface Condition {
  readonly name: string;
  readonly priority: number;
  readonly expression: string;
  readonly rule?: Rule;
  readonly test: Predicate;
}

interface Parsed extends Omit<Condition, 'test'> {
  readonly report: (severity: TemplateIssue['severity'], finding: Finding) => void;
}

function parseAll(entries: readonly unknown[], issues: TemplateIssue[]): Parsed[] {
  const schema = z.object({
    name: z.string(),
    expression: z.optional(z.unknown()),
    condition: z.optional(z.unknown()),
  });
  const readTree = createTreeReader();
  const names = new Set<string>();

  return entries.flatMap((entry, priority): Parsed[] => {
    const { name = '', expression, condition } = schema.safeParse(entry).data ?? {};
    const isText = typeof expression === 'string';
    const report: Parsed['report'] = (severity, { problem, hint, index }) => {
      // The text that a tree is shown as is not in the file, so a column in it would mislead.
      const column = isText && index !== undefined ? index + 1 : undefined;
      const label = name ? `"${name}"` : `#${priority + 1}`;
      const message = `Condition ${label}${column ? `, column ${column}` : ''}: ${problem}.`;
      const path = ['conditions', priority, ...(column ? ['expression'] : [])];
      issues.push({ severity, message, hint: `${hint}.`, path, condition: name || label, column });
    };
    if (!name || names.has(name)) {
      report(
        'error',
        name
          ? {
              problem: 'an earlier condition has this name',
              hint: 'Rename one; only the first counts',
            }
          : { problem: 'it has no name', hint: 'Give it a "name"' },
      );
      return [];
    }
    names.add(name);

    let rule: Rule | undefined;
    try {
      if (isText) {
        const parsed = parseExpression(expression);
        rule = parsed.rule;
        for (const refusal of parsed.refusals) report('warning', refusal);
      } else if (condition) {
        rule = readTree(condition, (finding) => report('error', finding));
      } else {
        report('error', {
          problem: 'it has no expression',
          hint: 'Give it an "expression" as text',
        });
      }
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      report('error', error.finding);
    }
    return [
      {
        name,
        priority,
        rule,
        report,
        expression: isText ? expression : rule ? printRule(rule) : '',
      },
    ];
  });
}

/** Reads and compiles the conditions. It loads the pattern engine only if one of them needs it. */
export async function readConditions(
  entries: readonly unknown[],
  issues: TemplateIssue[],
): Promise<{ readonly conditions: readonly Condition[]; readonly patterns: Patterns }> {
  const parsed = parseAll(entries, issues);
  const patternsIn = ({ rule }: Parsed): string[] =>
    rule ? leavesOf(rule).flatMap(patternsOf) : [];
  const engine = parsed.some((condition) => patternsIn(condition).length)
    ? await loadPatternEngine()
    : undefined;
  const patterns = new Map<string, (text: string) => boolean>();

  let steps = 0;

  function compilePattern(pattern: string, { report, expression }: Parsed): boolean {
    if (patterns.has(pattern)) return true;
    let hint = 'Use RE2 syntax, which has no look-around and no back-references';
    try {
      if (pattern.length > MAX_PATTERN_LENGTH)
        throw new Error(`it has over ${MAX_PATTERN_LENGTH} characters`);
      const compiled = steps > MAX_STEPS ? undefined : engine?.compile(pattern);
      if (!compiled || (steps += compiled.programSize()) > MAX_STEPS) {
        hint = 'Use fewer patterns, or lower counts in {n}';
        throw new Error("the template's patterns are too large together");
      }
      patterns.set(pattern, (text) => compiled.test(text));
      return true;
    } catch (error) {
      const cause = ɵjson.messageOf(error).replace('error parsing regexp: ', '').slice(0, 120);
      const problem = `${JSON.stringify(pattern.slice(0, 80))} is not a valid pattern (${cause})`;
      const start = expression.search(/\bmatches\b/);
      const index = Math.max(expression.indexOf(`'${pattern}'`, start), start);
      report('error', {
        problem,
        hint,
        index,
      });
      return false;
    }
  }

  const conditions = parsed.map((condition): Condition => {
    const { name, priority, expression } = condition;
    const rule = patternsIn(condition).every((pattern) => compilePattern(pattern, condition))
      ? condition.rule
      : undefined;
    return {
      name,
      priority,
      expression,
      rule,
      test: rule ? compileRule(rule, patterns) : () => false,
    };
  });
  return { conditions, patterns };
}
