import { CommandError } from '../command';
import { Finding } from '../finding';
import { Config, TEMPLATE_FIELDS } from '../input/read-config';
import { findLooseSyntax, readJsonc } from '../input/read-jsonc';
import { SourceText } from '../input/source-text';
import { closest } from '../suggest';

/** Notes that a file which reads well here cannot be put on a host as it is. */
export function* checkServable({ document: { format, source } }: Config): Generator<Finding> {
  const offset = format === 'json' ? findLooseSyntax(source.text) : undefined;
  if (offset === undefined) return;
  yield source.findingAt(offset, {
    severity: 'note',
    code: 'loose-json',
    message: 'Apps refuse comments and trailing commas.',
    cure: 'Host the output of "liveconfig publish", which is plain JSON, and not this file.',
  });
}

/** A misspelt `parameterGroups` would take its parameters away in silence. */
export function* checkTemplateFields({ document, template }: Config): Generator<Finding> {
  for (const field of template ? Object.keys(document.values) : []) {
    if (TEMPLATE_FIELDS.includes(field)) continue;
    const meant = closest(field, TEMPLATE_FIELDS);
    const message = `A template has no field "${field}", so it is ignored.`;
    const cure = meant ? `Write "${meant}".` : 'Move it into "parameters", or remove it.';
    const severity = meant ? 'error' : 'warning';
    yield document.find([field], { severity, code: 'template', message, cure }, 'name');
  }
}

/** What is wrong with JSON that a text holds. Apps read it strictly. */
function faultsIn(text: string): readonly Pick<Finding, 'code' | 'message' | 'cure'>[] {
  const source = new SourceText('', text.trim());
  try {
    readJsonc(source);
    if (findLooseSyntax(source.text) === undefined) return source.findings;
    return [
      { code: 'syntax', message: 'It has a comment or a trailing comma.', cure: 'Remove it.' },
    ];
  } catch (error) {
    if (error instanceof CommandError) return error.findings;
    return [{ code: 'limit', message: 'It is nested too deep.', cure: 'Flatten it.' }];
  }
}

/** Looks into texts that start like JSON, which is how flat formats carry objects. */
export function* checkJsonTexts({ document, entries }: Config): Generator<Finding> {
  for (const { name, values, raw } of entries) {
    for (const { value, path } of values) {
      if (typeof value !== 'string' || !/^\s*(\[\s*)*(\{\s*"|\[\s*")/.test(value)) continue;
      for (const { code, message, cure } of faultsIn(value)) {
        // The template's own check has reported that.
        if (code === 'syntax' && raw?.['valueType'] === 'JSON') continue;
        yield document.find(path, {
          severity: 'warning',
          code: 'json-text',
          message: `In the JSON text of "${name}": ${message}`,
          cure,
        });
      }
    }
  }
}
