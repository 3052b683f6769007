import { importSource } from '../../scripts/import-source.mjs';

const { compileTemplate } = await importSource('targeting');
const { decideUpdate } = await importSource('core');

const TEMPLATE_FIELDS = ['conditions', 'parameters', 'parameterGroups'];

/** The template that a sample is, or one around it if it is a single conditional value. */
function asTemplate(data) {
  const fields = Object.keys(data);
  if (fields.some((field) => TEMPLATE_FIELDS.includes(field))) return data;
  if (fields.length !== 1 || !fields[0].endsWith('Value')) return undefined;
  return {
    conditions: [{ name: 'everyone', expression: 'true' }],
    parameters: { sample: { conditionalValues: { everyone: data } } },
  };
}

function policyIssues(policy) {
  const issuesOf = (raw, platform) => decideUpdate(raw, { currentVersion: '1', platform }).issues;
  const platforms = policy.platforms ?? {};
  // A client ignores an unknown field in silence, but objects to this value in any that it knows.
  const unknown = [policy, ...Object.values(platforms)]
    .flatMap((fields) => Object.keys(fields ?? {}))
    .filter((field) => !issuesOf({ [field]: 0.5 }).length)
    .map((field) => ({ message: `"${field}" is no field of a policy.` }));
  return [...unknown, ...['web', ...Object.keys(platforms)].flatMap((on) => issuesOf(policy, on))];
}

async function issuesIn(text) {
  let data;
  try {
    data = JSON.parse(text);
  } catch (error) {
    return [error];
  }
  if (data.update_policy) return policyIssues(data.update_policy);
  const template = asTemplate(data);
  return template ? (await compileTemplate(template)).issues : [];
}

/** What is wrong with the page's `json` blocks, as JSON and as templates or update policies. */
export async function checkData(page) {
  const faults = [];
  for (const { lang, value, line } of page.find('code')) {
    if (lang !== 'json') continue;
    faults.push(...(await issuesIn(value)).map(({ message }) => ({ line, message })));
  }
  return faults;
}
