import { ConfigError, ConfigValues } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { compileTemplate } from '../template/compile-template';
import { CompiledTemplate, TemplateOptions } from '../template/template-types';

/** The template record. */
export interface StoredTemplate {
  readonly template: ConfigValues;
  /** The inner source's own marker and version. */
  readonly marker?: string;
  readonly version?: string;
  readonly sequence?: number;
  /** When the backend sent it. */
  readonly at: number;
  /** When the request for it began. It orders the writes of tabs. */
  readonly askedAt?: number;
  /** Whose template this is, if the inner source answers per context. */
  readonly owner?: string;
}

/** A template that is ready to evaluate. */
export interface HeldTemplate extends StoredTemplate {
  /** Serves as the marker of its values, which tells which template any snapshot came from. */
  readonly id: string;
  readonly compiled: CompiledTemplate;
}

/** Rejects if the template is unreadable as a whole. */
export type HoldTemplate = (stored: StoredTemplate) => Promise<HeldTemplate>;

/** Remembers its last template, so that a server compiles it once for all its requests. */
export function createTemplateHolder(options?: TemplateOptions): HoldTemplate {
  let last:
    { readonly text: string; readonly id: string; readonly compiled: CompiledTemplate } | undefined;
  return async (stored) => {
    const text = JSON.stringify(stored.template);
    const { id, compiled } = (last =
      last?.text === text
        ? last
        : {
            text,
            id: `template ${ɵjson.hashJson(stored.template)}`,
            compiled: await compileTemplate(stored.template, options),
          });
    const fault = compiled.issues.find(
      ({ severity, condition, parameter, group }) =>
        severity === 'error' && (condition ?? parameter ?? group) === undefined,
    );
    if (fault) throw new ConfigError('invalid-template', `${fault.message} ${fault.hint}`);
    return { ...stored, id, compiled };
  };
}
