/** The elements that Angular's sanitizer keeps. Any other may take its content with it. */
const ELEMENTS =
  'a abbr acronym address area article aside audio b bdi bdo big blockquote br caption center ' +
  'cite code col colgroup dd del details dfn dialog dir div dl dt em figcaption figure font ' +
  'footer h1 h2 h3 h4 h5 h6 header hgroup hr i img ins kbd label li main map mark menu nav ol p ' +
  'picture pre q rp rt ruby s samp section small source span strike strong sub summary sup ' +
  'table tbody td tfoot th thead time tr track tt u ul var video wbr';

/** Those of its attributes that mean something in a text. */
const ATTRIBUTES =
  'align alt aria-hidden aria-label autoplay bgcolor border cellpadding cellspacing cite class ' +
  'color colspan controls datetime dir download face height hidden href kind label lang loop ' +
  'media muted open poster rel role rowspan scope size sizes span src srclang srcset start ' +
  'target title type valign value width';

interface SanitizingElement extends HTMLElement {
  setHTML?(html: string, options: { sanitizer: object }): void;
}

/** A `<div>` with the harmless part of `html`, if the browser has a sanitizer of its own. */
export function sanitizeNatively(html: string, document: Document): HTMLElement | undefined {
  const holder: SanitizingElement = document.createElement('div');
  if (!holder.setHTML) return undefined;
  const sanitizer = {
    elements: ELEMENTS.split(' '),
    attributes: ATTRIBUTES.split(' '),
    // An element that is not listed goes with its content, and these two wrap plain text.
    replaceWithChildrenElements: ['button', 'form'],
    comments: false,
    dataAttributes: false,
  };
  holder.setHTML(html, { sanitizer });
  return holder;
}

/** The same from DOMPurify, which is loaded for it. Rejects if that cannot load or work. */
export async function sanitizeLazily(html: string, document: Document): Promise<HTMLElement> {
  const { default: purify } = await import('dompurify');
  const holder = document.createElement('div');
  const fragment = purify.sanitize(html, {
    ALLOWED_TAGS: ELEMENTS.split(' '),
    ALLOWED_ATTR: ATTRIBUTES.split(' '),
    ALLOW_ARIA_ATTR: false,
    ALLOW_DATA_ATTR: false,
    RETURN_DOM_FRAGMENT: true,
  });
  // Where Trusted Types refuse its policy, it parses nothing and reports no error.
  if (!fragment?.hasChildNodes()) throw new Error('DOMPurify gave no content.');
  holder.append(fragment);
  return holder;
}
