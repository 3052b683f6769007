import { bypassServiceWorker } from './bypass-service-worker';

/** Whether a build has a script that this page did not start with. */
export function isAnotherBuild(build: string, { scripts }: Document): boolean {
  const own = [...scripts].map((script) => script.getAttribute('src')?.split('?')[0]);
  return build.split(',').some((script) => script && !own.includes(script));
}

/**
 * Names the build that the host serves now by the scripts of its page, whose file names carry
 * hashes. `undefined` if the host is out of reach or failing.
 */
export async function deployedBuild(baseUrl: string): Promise<string | undefined> {
  try {
    // A redirect, as to a sign-in page on another origin, still shows that the host is there.
    const response = await bypassServiceWorker()(baseUrl, {
      cache: 'no-store',
      redirect: 'manual',
    });
    if (response.status >= 500) return undefined;
    // Not DOMParser, which a page that requires Trusted Types may not feed with text.
    const tags = (await response.text()).match(/<script\b[^>]*\btype=["']?module\b[^>]*>/gi) ?? [];
    return tags.map((tag) => /\ssrc=["']?([^"'\s>?]+)/i.exec(tag)?.[1]).join();
  } catch {
    return undefined;
  }
}
