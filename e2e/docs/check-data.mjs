import { importSource } from '../../scripts/import-source.mjs';

const { compileTemplate } = await importSource('targeting');
const { decideUpdate } = await importSource('core');

const TEMPLATE_FIELDS = ['conditions', 'parameters', 'parameterGroups'];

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
  const isTemplate = TEMPLATE_FIELDS.some((field) => field in data);
  return isTemplate ? (await compileTemplate(data)).issues : [];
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
