import { ɵjson } from 'ngx-liveconfig/internal';
import { CommandError } from '../command';
import { Finding } from '../finding';
import { Config, TEMPLATE_FIELDS } from '../input/read-config';
import { isInexact, readJson, readPlainJson, reportLosses } from '../input/read-json';
import { SourceText } from '../input/source-text';
import { closest } from '../suggest';

/** Says that a file which reads well here cannot be put on a host as it is. */
export function* checkServable({ document }: Config): Generator<Finding> {
  if (document.format === 'json') return;
  yield document.find([], {
    severity: 'warning',
    code: 'not-json',
    message: 'Apps read JSON, and refuse XML.',
    cure: 'Host what "liveconfig publish" writes, or bundle what "liveconfig defaults" prints.',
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

function reportRounded(source: SourceText, offset: number, text: string): void {
  if (!isInexact(text)) return;
  const message = `The number ${text.slice(0, 40)} reads as ${+text}.`;
  const cure = 'Write it as text, to keep every digit.';
  source.report(offset, { severity: 'warning', code: 'inexact-number', message, cure });
}

/** What is wrong with JSON that a text holds. Unlike a file, it has to be plain JSON. */
function faultsIn(text: string): readonly Pick<Finding, 'code' | 'message' | 'cure'>[] {
  if (readPlainJson(text)) return [];
  const source = new SourceText('', text.trim());
  try {
    readJson(source);
    ɵjson.toSnapshot({ values: { value: JSON.parse(source.text) } });
    reportLosses(source, reportRounded);
    return source.findings;
  } catch (error) {
    if (error instanceof CommandError) {
      return error.findings.map((found) => ({
        ...found,
        message: found.message.replace('The config', 'It'),
      }));
    }
    return error instanceof SyntaxError
      ? [{ code: 'syntax', message: 'It has a comment or a trailing comma.', cure: 'Remove it.' }]
      : [{ code: 'limit', message: 'It is nested too deep.', cure: 'Flatten it.' }];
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
