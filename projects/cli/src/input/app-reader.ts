import { ConfigError } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { Problem } from '../finding';

/** The code with which apps read a file and say what is wrong with it. */
export const appReader = await ɵjson.loadDiagnosis();

/** An error's message without the general cure of its code, which is written for an app's log. */
export function ownWords({ code, message }: ConfigError): string {
  return message.replace(new ConfigError(code, '').message, '');
}

/** An app says the cause and then the cure in one text. `cure` stands in where it has none. */
export function splitCure(text: string, cure: string): Pick<Problem, 'message' | 'cure'> {
  const [, cause, own] = /^(.*\.) ([A-Z][a-z]+ .*)$/s.exec(text) ?? [];
  return { message: cause ?? text, cure: own ?? cure };
}
