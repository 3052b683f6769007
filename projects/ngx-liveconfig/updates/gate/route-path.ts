/** The primary outlet's part of `a//side:b`. */
function primaryOf(outlets: string): string {
  const parts = outlets.split('//').map((part) => part.replace(/^\/?(primary:)?/, ''));
  return parts.find((part) => !/^[^/]*:/.test(part)) ?? '';
}

/**
 * The decoded path of a router URL, without query, matrix parameters or named outlets. The router's
 * own parser would add its bytes to apps that have no routes.
 */
export function routePath(url: string): string {
  const innermost = /(\/?)\(([^()]*)\)/;
  let path = url.replace(/[?#].*/s, '').replace(/;[^/()]*/g, '');
  while (innermost.test(path)) {
    path = path.replace(innermost, (_, slash: string, outlets: string) =>
      slash && primaryOf(outlets) ? `/${primaryOf(outlets)}` : '',
    );
  }
  path = `/${path.replace(/^\/|\/$/g, '')}`;
  try {
    return decodeURI(path);
  } catch {
    return path;
  }
}
