import { ConfigValues } from 'ngx-liveconfig/core';
import { ɵjson } from 'ngx-liveconfig/internal';
import { CommandError, MISUSE } from '../command';
import { JsonContent } from '../input/read-json';
import { Content } from './content';
import { listedValues, updateInList } from './flag-list-values';
import { Update, updateAt } from './paths';
import { templateValues, updateBranch, updateConditionalValues } from './template-values';

/** The names of a config of any kind, each with its main value. */
export function valuesOf(content: Content): ConfigValues {
  const read = {
    flat: (flat: JsonContent) => flat,
    template: templateValues,
    'flag-list': listedValues,
  };
  return read[content.kind](content).body as ConfigValues;
}

export function hasName(content: Content, name: string): boolean {
  const values = valuesOf(content);
  return Object.hasOwn(values, name) || ɵjson.valueAt(values, name) !== undefined;
}

/** Updates a name's value. In a template that is its default, or its value under `condition`. */
export function updateValue(
  content: Content,
  name: string,
  update: Update,
  condition?: string,
): Content {
  if (content.kind === 'template') return updateBranch(content, name, update, condition);
  if (condition !== undefined) {
    throw new CommandError(MISUSE, 'Only a template has conditions, and the live config is none.');
  }
  return (content.kind === 'flat' ? updateAt : updateInList)(content, name, update);
}

/** Updates the values that a template's conditions give a name. Other kinds have none. */
export function updateExceptions(content: Content, name: string, update: Update): Content {
  return content.kind === 'template' ? updateConditionalValues(content, name, update) : content;
}
