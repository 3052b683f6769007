import type { JsonValue } from '@angular-devkit/core';
import { Tree } from '@angular-devkit/schematics';
import { JSONFile } from '@schematics/angular/utility/json-file';

export const WORKSPACE_FILE = '/angular.json';

const BOM = '\uFEFF';

/** A file's text, or nothing if the path is missing, a folder, outside the workspace or not UTF-8. */
export function readIfText(tree: Tree, path: string | undefined): string | undefined {
  try {
    return path === undefined ? undefined : tree.readText(path);
  } catch {
    return undefined;
  }
}

/** Creates a file with the line endings of the workspace. */
export function createFile(tree: Tree, path: string, text: string): void {
  tree.create(path, withEndingsOf(tree.readText(WORKSPACE_FILE), text));
}

/** Replaces a file's text, and keeps its line endings and its byte-order mark. */
export function replaceText(tree: Tree, path: string, text: string): void {
  const before = tree.read(path)?.toString() ?? '';
  tree.overwrite(path, (before.startsWith(BOM) ? BOM : '') + withEndingsOf(before, text));
}

/**
 * Appends to a list among a project's build options, and makes the list if there is none.
 * `updateWorkspace` would write the whole list anew, without the comments in it.
 */
export function appendToBuildOption(
  tree: Tree,
  project: string,
  option: readonly string[],
  item: JsonValue,
): void {
  const draft = tree.branch();
  const json = new JSONFile(draft, WORKSPACE_FILE);
  const targets = json.get(['projects', project, 'architect']) ? 'architect' : 'targets';
  const path = ['projects', project, targets, 'build', ...option];
  const list = json.get(path);
  if (Array.isArray(list)) json.modify([...path, list.length], item, false);
  else json.modify(path, [item], false);
  replaceText(tree, WORKSPACE_FILE, draft.readText(WORKSPACE_FILE));
}

function withEndingsOf(model: string, text: string): string {
  const isCrlf = model.includes('\r\n') && !/(?<!\r)\n/.test(model);
  return isCrlf ? text.replace(/\r?\n/g, '\r\n') : text;
}
