import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parsers } from 'prettier/plugins/markdown';
import { root } from '../../scripts/workspace.mjs';

/** The README and each page of the manual, as paths from the root. */
export function manualPaths() {
  const files = readdirSync(join(root, 'docs')).filter((file) => file.endsWith('.md'));
  return ['README.md', ...files.map((file) => `docs/${file}`)];
}

function flatten(node) {
  return [node, ...(node.children ?? []).flatMap(flatten)];
}

/** The text of a Markdown node, without its markup. */
export function textOf(node) {
  return flatten(node)
    .map(({ value }) => value ?? '')
    .join('');
}

/** Parses a page. `find(...types)` gives its nodes of those types, each with its `line`. */
export async function readPage(path) {
  const nodes = flatten(await parsers.markdown.parse(readFileSync(join(root, path), 'utf8'), {}));
  const find = (...types) =>
    nodes
      .filter(({ type }) => types.includes(type))
      .map((node) => ({ ...node, line: node.position.start.line }));
  return { path, find };
}
