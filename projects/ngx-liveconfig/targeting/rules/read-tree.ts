import * as z from 'zod/mini';
import { PERCENT } from '../bucket';
import { Comparison, Rule, TextTest } from './rule';
import { Finding } from './scanner';

// Firebase's server SDKs take anything deeper for false.
const MAX_GROUPS = 4;

const TEXT_OPERATORS: Readonly<Record<string, TextTest>> = {
  STRING_CONTAINS: 'contains',
  STRING_DOES_NOT_CONTAIN: 'notContains',
  STRING_EXACTLY_MATCHES: 'exactlyMatches',
  STRING_CONTAINS_REGEX: 'matches',
};

const SUFFIXES: Readonly<Record<string, Comparison>> = {
  LESS_THAN: '<',
  LESS_EQUAL: '<=',
  EQUAL: '==',
  NOT_EQUAL: '!=',
  GREATER_THAN: '>',
  GREATER_EQUAL: '>=',
};

/** Makes a reader for the condition trees of server templates. A node that it cannot read is false. */
export function createTreeReader(): (tree: unknown, report: (finding: Finding) => void) => Rule {
  const group = z.optional(z.object({ conditions: z.optional(z.array(z.unknown())) }));
  const micro = z.optional(z.number());
  const nodeSchema = z.object({
    orCondition: group,
    andCondition: group,
    true: z.optional(z.unknown()),
    false: z.optional(z.unknown()),
    percent: z.optional(
      z.object({
        percentOperator: z.string(),
        seed: z.optional(z.string()),
        microPercent: micro,
        microPercentRange: z.optional(
          z.object({ microPercentLowerBound: micro, microPercentUpperBound: micro }),
        ),
      }),
    ),
    customSignal: z.optional(
      z.object({
        customSignalOperator: z.string(),
        customSignalKey: z.string(),
        targetCustomSignalValues: z.optional(z.array(z.string())),
      }),
    ),
  });

  function read(tree: unknown, report: (finding: Finding) => void, groups = 0): Rule {
    const unreadable = (problem: string, hint: string): Rule => {
      report({ problem, hint });
      return { type: 'constant', value: false };
    };
    if (groups > MAX_GROUPS)
      return unreadable(`a part is inside more than ${MAX_GROUPS} groups`, 'Flatten the tree');
    const { data: node, error } = nodeSchema.safeParse(tree);
    if (!node)
      return unreadable(
        `${error.issues[0].path.join('.') || 'a part'} has the wrong type`,
        'Export the template again',
      );

    const { orCondition, andCondition, percent, customSignal } = node;
    const members = orCondition ?? andCondition;
    if (members) {
      const rules = (members.conditions ?? []).map((member) => read(member, report, groups + 1));
      return { type: orCondition ? 'or' : 'and', rules };
    }
    if (node.true || node.false) return { type: 'constant', value: !!node.true };
    if (percent) {
      const {
        percentOperator: operator,
        seed = '',
        microPercent = 0,
        microPercentRange: range,
      } = percent;
      const leaf = {
        element: 'percent',
        type: 'percent',
        seed,
        above: -1,
        upTo: 100 * PERCENT,
      } as const;
      if (operator === 'LESS_OR_EQUAL') return { ...leaf, upTo: microPercent };
      if (operator === 'GREATER_THAN') return { ...leaf, above: microPercent };
      if (operator === 'BETWEEN')
        return {
          ...leaf,
          above: range?.microPercentLowerBound ?? 0,
          upTo: range?.microPercentUpperBound ?? 0,
        };
      return unreadable(
        `"${operator}" is no percent operator`,
        'Use LESS_OR_EQUAL, GREATER_THAN or BETWEEN',
      );
    }
    if (!customSignal)
      return unreadable(
        'a part is of no known kind',
        'Use orCondition, andCondition, percent, customSignal, true or false',
      );

    const {
      customSignalOperator: operator,
      customSignalKey: key,
      targetCustomSignalValues: targets = [],
    } = customSignal;
    const input = { element: 'app.customSignal', key } as const;
    if (!key || !targets.length)
      return unreadable('a custom signal has no key or no values', 'Give it both');
    if (Object.hasOwn(TEXT_OPERATORS, operator))
      return { ...input, type: 'text', test: TEXT_OPERATORS[operator], targets };
    const [, kind, suffix = ''] = /^(NUMERIC|SEMANTIC_VERSION)_(.*)$/.exec(operator) ?? [];
    if (!Object.hasOwn(SUFFIXES, suffix))
      return unreadable(
        `"${operator}" is no operator`,
        'Use one that starts with STRING_, NUMERIC_ or SEMANTIC_VERSION_',
      );
    return {
      ...input,
      type: kind === 'NUMERIC' ? 'number' : 'version',
      comparison: SUFFIXES[suffix],
      target: targets[0],
    };
  }

  return (tree, report) => read(tree, report);
}
