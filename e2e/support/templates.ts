import { produce } from 'immer';

interface Template {
  parameters?: Record<string, object>;
}

/** The text of a template with these default values: a bare one, or an edit of the text `base`. */
export function templateWith(values: Record<string, unknown>, base = '{}'): string {
  const template = produce(JSON.parse(base) as Template, (draft) => {
    const parameters = (draft.parameters ??= {});
    for (const [name, given] of Object.entries(values)) {
      const value = typeof given === 'string' ? given : JSON.stringify(given);
      parameters[name] = { ...parameters[name], defaultValue: { value } };
    }
  });
  return JSON.stringify(template);
}
