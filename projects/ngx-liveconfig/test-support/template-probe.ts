import { ConfigContext } from 'ngx-liveconfig/core';
import { compileTemplate } from 'ngx-liveconfig/targeting';

/** Compiles one condition named `c`, as an expression or a tree, with a parameter `p` that shows it. */
export async function probe(rule: string | object) {
  const template = await compileTemplate({
    conditions: [{ name: 'c', [typeof rule === 'string' ? 'expression' : 'condition']: rule }],
    parameters: { p: { conditionalValues: { c: { value: 'yes' } } } },
  });
  const holds = (context: ConfigContext = {}) => template.resolve(context).values['p'] === 'yes';
  return { ...template, holds };
}
