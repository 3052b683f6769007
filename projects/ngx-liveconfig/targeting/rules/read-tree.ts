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

/**
 * Makes a reader for the condition trees of server templates. A node that it cannot read is false.
 * The context's `id` is their randomization id, and its `signals` are their custom signals.
 */
export function createTreeReader(): (tree: unknown, report: (finding: Finding) => void) => Rule {
  const group = z.nullish(z.object({ conditions: z.nullish(z.array(z.unknown())) }));
  const micro = z.nullish(z.number());
  const nodeSchema = z.object({
    orCondition: group,
    andCondition: group,
    true: z.nullish(z.unknown()),
    false: z.nullish(z.unknown()),
    percent: z.nullish(
      z.object({
        percentOperator: z.string(),
        seed: z.nullish(z.string()),
        microPercent: micro,
        microPercentRange: z.nullish(
          z.object({ microPercentLowerBound: micro, microPercentUpperBound: micro }),
        ),
      }),
    ),
    customSignal: z.nullish(
      z.object({
        customSignalOperator: z.string(),
        customSignalKey: z.string(),
        targetCustomSignalValues: z.nullish(z.array(z.string())),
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
        `${error.issues[0].path.join('.') || 'a part'} is missing or has the wrong type`,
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
      const { percentOperator: operator, seed, microPercent, microPercentRange: range } = percent;
      const leaf = {
        element: 'percent',
        type: 'percent',
        seed: seed ?? '',
        above: -1,
        upTo: 100 * PERCENT,
      } as const;
      if (operator === 'LESS_OR_EQUAL') return { ...leaf, upTo: microPercent ?? 0 };
      if (operator === 'GREATER_THAN') return { ...leaf, above: microPercent ?? 0 };
      if (operator === 'BETWEEN')
        return {
          ...leaf,
          above: range?.microPercentLowerBound ?? 0,
          upTo: range?.microPercentUpperBound ?? 0,
        };
      return unreadable(
        `"${operator}" is not a percent operator`,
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
      targetCustomSignalValues: targets,
    } = customSignal;
    const input = { element: 'app.customSignal', key } as const;
    if (!key || !targets?.length)
      return unreadable('a custom signal has no key or no values', 'Give it both');
    if (Object.hasOwn(TEXT_OPERATORS, operator))
      return { ...input, type: 'text', test: TEXT_OPERATORS[operator], targets };
    const [, kind, suffix = ''] = /^(NUMERIC|SEMANTIC_VERSION)_(.*)$/.exec(operator) ?? [];
    if (!Object.hasOwn(SUFFIXES, suffix))
      return unreadable(
        `"${operator}" is not a known operator`,
        'Use one that starts with STRING_, NUMERIC_ or SEMANTIC_VERSION_',
      );
    if (kind === 'NUMERIC' && isNaN(Number(targets[0])))
      return unreadable(
        `${JSON.stringify(targets[0])} is not a number`,
        'Use a STRING_ or SEMANTIC_VERSION_ operator',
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
