import { sanitizeLazily, sanitizeNatively } from './sanitize-html';

const PIXEL = 'data:image/gif;base64,R0lGODlhAQABAAAAACw=';

const KEPT = [
  '<h2>New</h2><ul><li><b>Fast</b> &amp; <em>small</em></li></ul>',
  '<a href="https://example.com/" target="_blank" rel="noopener" class="more">More</a>',
  '<table><tbody><tr><td colspan="2" dir="rtl">1</td></tr></tbody></table>',
  `<img src="${PIXEL}" alt="Chart">`,
];

const CHANGED = [
  ['<b onclick="f()">a</b><script>f()</script>', '<b>a</b>'],
  ['<a href="javascript:f()">a</a><a href=" jAva&#9;script:f()">b</a>', '<a>a</a><a>b</a>'],
  [`<img src="${PIXEL}" onerror="f()">`, `<img src="${PIXEL}">`],
  ['<p style="position: fixed" id="app" data-a="1">a</p><style>p {}</style>', '<p>a</p>'],
  ['a<iframe srcdoc="b"></iframe><svg onload="f()"></svg><!-- c -->', 'a'],
  ['a<base href="/b/"><meta http-equiv="refresh" content="0"><link rel="icon">', 'a'],
  ['<form><input name="a"><button>Send</button></form>', 'Send'],
];

for (const sanitize of [sanitizeNatively, sanitizeLazily]) {
  describe(sanitize.name, () => {
    const clean = async (html: string) => (await sanitize(html, document))?.innerHTML;

    it('keeps formatting, links, tables and images', async () => {
      for (const html of KEPT) expect(await clean(html)).toBe(html);
    });

    it('drops what could run code, ask for input or restyle the page', async () => {
      for (const [html, left] of CHANGED) expect(await clean(html)).toBe(left);
    });
  });
}
