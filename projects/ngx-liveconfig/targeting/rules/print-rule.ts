import { PERCENT } from '../bucket';
import { Leaf, Rule, Test } from './rule';

function quote(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}

function list(targets: readonly string[]): string {
  return `[${targets.map(quote).join(', ')}]`;
}

function printMethod(test: Test, isProduct = false): string {
  if (test.type === 'text') return `.${test.test}(${list(test.targets)})`;
  return `.${test.comparison}(${isProduct ? quote(test.target) : list([test.target])})`;
}

function printLeaf(leaf: Leaf): string {
  const input = leaf.key === undefined ? leaf.element : `${leaf.element}[${quote(leaf.key)}]`;
  switch (leaf.type) {
    case 'text':
    case 'members':
      return `${input}.${leaf.test}(${list(leaf.targets)})`;
    case 'number':
      return `${input} ${leaf.comparison} ${leaf.target}`;
    case 'version':
      return leaf.key === undefined
        ? input + printMethod(leaf)
        : `version(${input}) ${leaf.comparison} ${quote(leaf.target)}`;
    case 'oneOf':
      return leaf.targets.length === 1 && /^(app\.id|device\.os)$/.test(input)
        ? `${input} == ${quote(leaf.targets[0])}`
        : `${input} in ${list(leaf.targets)}`;
    case 'products': {
      const builder = input === 'app.browserAndVersion' ? 'browserName' : 'operatingSystemName';
      const products = leaf.products.map(
        ({ name, version }) =>
          `${builder}(${quote(name)})${version ? `.version${printMethod(version, true)}` : '.anyVersion'}`,
      );
      return `${input}.inOne([${products.join(', ')}])`;
    }
    case 'time':
      return `${input} ${leaf.comparison} ${input === 'dateTime' ? input : ''}('${new Date(leaf.at).toJSON().replace(/(\.000)?Z/, '')}')`;
    case 'percent': {
      const name = leaf.seed ? `percent(${quote(leaf.seed)})` : 'percent';
      const [above, upTo] = [leaf.above / PERCENT, leaf.upTo / PERCENT];
      if (above < 0) return upTo < 0 ? `${name} < 0` : `${name} <= ${upTo}`;
      return upTo === 100 ? `${name} > ${above}` : `${name} between ${above} and ${upTo}`;
    }
  }
}

/** The rule as an expression. Times are in UTC. */
export function printRule(rule: Rule): string {
  if ('element' in rule) return printLeaf(rule);
  if (rule.type === 'constant') return String(rule.value);
  if (rule.type === 'not') return `!(${printRule(rule.rule)})`;
  if (rule.rules.length === 1) return printRule(rule.rules[0]);
  const parts = rule.rules.map((part) =>
    'rules' in part ? `(${printRule(part)})` : printRule(part),
  );
  return parts.join(rule.type === 'and' ? ' && ' : ' || ') || String(rule.type === 'and');
}
