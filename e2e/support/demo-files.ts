import { readdirSync, readFileSync } from 'node:fs';
import { RequestListener } from 'node:http';
import { extname, join } from 'node:path';
import { DEMO_BUILD } from './paths';

/** How Angular learns of changes. */
export type Mode = 'zoneless' | 'zone.js';

const TYPES: Record<string, string> = { '.js': 'text/javascript', '.css': 'text/css' };

/**
 * Serves the built demo. It is built once, with zone.js as its only polyfill, and the zoneless page
 * leaves that script out. So both run `async` functions compiled down, as zone.js needs them.
 */
export function demoFiles(configUrl: string, mode: Mode): RequestListener {
  const names = readdirSync(DEMO_BUILD);
  const built = readFileSync(join(DEMO_BUILD, 'index.html'), 'utf8');
  const index = built
    .replace('content="/config.json"', `content="${configUrl}"`)
    .replace(/<script src="polyfills[^>]*><\/script>/, mode === 'zone.js' ? '$&' : '');

  return (request, response) => {
    const name = names.find((name) => request.url === `/${name}` && extname(name) in TYPES);
    response.writeHead(200, {
      'Content-Type': name ? TYPES[extname(name)] : 'text/html',
      // Lets the app itself open while the browser is offline.
      'Cache-Control': 'max-age=3600',
    });
    response.end(name ? readFileSync(join(DEMO_BUILD, name)) : index);
  };
}
