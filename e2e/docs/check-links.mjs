import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { root } from '../../scripts/workspace.mjs';
import { readPage, textOf } from './read-page.mjs';

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page) {
  const slugs = page.find('heading').map((heading) =>
    textOf(heading)
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((other) => other === slug).length;
    return earlier ? `${slug}-${earlier}` : slug;
  });
}

/** The page's relative links and images that lead nowhere. `pages` saves parsing them again. */
export async function checkLinks(page, pages) {
  const faults = [];
  for (const { url, line } of page.find('link', 'image', 'definition')) {
    if (/^[a-z]+:/.test(url)) continue;
    const [file, anchor] = url.split('#').map(decodeURIComponent);
    const path = file ? join(dirname(page.path), file) : page.path;
    if (!existsSync(join(root, path))) {
      faults.push({ line, message: `${path} does not exist.` });
    } else if (anchor) {
      const target = pages.find((other) => other.path === path) ?? (await readPage(path));
      if (!anchorsOf(target).includes(anchor)) {
        faults.push({ line, message: `${path} has no heading for #${anchor}.` });
      }
    }
  }
  return faults;
}
