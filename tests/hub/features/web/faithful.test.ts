import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { composeContent } from '../../../../extensions/hub/features/saving/pages/worker/page.ts';
import { articleOf } from '../../../../extensions/hub/features/web/article/article.ts';
import { bylineOf } from '../../../../extensions/hub/features/web/article/byline.ts';
import { startBrowser } from '../../../support/browser.ts';
import { startDesktop } from '../../../support/desktop.ts';
import { createInstance } from '../../../support/instance.ts';
import { eventually, scopedSuite } from '../../../support/scope.ts';
import { openWindow } from '../../../support/window.ts';
import { clipOf, openOffline, orderOf, serve, typed } from '../saving/pages/support.ts';

const test = scopedSuite('what survives of an article');
const address = 'https://example.org/sea/tides';
const fixture = (name) =>
  readFileSync(join(import.meta.dirname, `../../../fixtures/articles/${name}.html`), 'utf8');
const paragraphs = (count, from = 1) =>
  Array.from(
    { length: count },
    (_, index) =>
      `<p>Paragraph ${from + index} tells how the harbour is dredged each spring, when the storms have moved the bar and the ferries cannot pass at low water.</p>`,
  ).join('');
const around = (markup) =>
  `<title>Tides</title><article>${paragraphs(6)}${markup}${paragraphs(6, 7)}</article>`;

/** The note without its title, and without the paragraphs that only give it length. */
async function noteOf(html) {
  const { content, title } = articleOf(html, address);
  const { body } = await composeContent({ ...orderOf([clipOf(content.html, address)], 'markdown'), title });
  assert.match(body, 'Paragraph 3');
  return body.replace(/^(?:# |Paragraph \d).*\n+/gm, '').trim();
}

const notes = {
  'wikipedia-heading': '## History',
  'aside-warning':
    'The bar shifts [^1] yearly.\n\n> Warning\n>\n> Never open the sluice at high tide.\n\n[^1]: Survey of 1998.',
  'code-dropped': 'Run this:\n\nShell\n\n```sh\n$ dredge --all\n```\n\nThen:\n\n```python\nx = 1\n```',
  'code-language': '```kotlin\nfun tide() {\n    rise()\n}\n```',
  streamed: '',
  footnotes: 'The bar shifts[^1] yearly.\n\n---\n\n[^1]: Survey of 1998.',
  'anchor-links': '## 1. Scope\n\nSee [the scope](#1-scope) above.',
  'math-mathml': 'The share is $\\frac{1}{2}$ and the volume is $10^3$ litres, with side $\\sqrt{2}$.',
  'math-katex': 'The speed is $v=\\sqrt{gh}$ in shallow water.\n\n$$\n\\int_0^1 x^2\\,dx=\\frac{1}{3}\n$$',
  'math-raw': 'The sum is $a_1 + b_1$ and $x_i^2$.\n\n$$\n\\frac{a}{b}\n$$',
  'math-img': 'So $x^2$ grows.',
};
for (const [name, note] of Object.entries(notes))
  test(name, async () => assert.is(await noteOf(fixture(name)), note));

const kinds = {
  'a heading in a header, and one with a name that clutter has': [
    around('<header><h2>Locks</h2></header><p>Two of them.</p><h2 class="page-title">Gates</h2>'),
    '## Locks\n\nTwo of them.\n\n## Gates',
  ],
  'a section with a name that clutter has': [
    around(
      '<section id="use"><h2>Use</h2><p>Turn it.</p></section><section id="comments"><h2>Comments</h2><p>They start with a hash.</p></section>',
    ),
    '## Use\n\nTurn it.\n\n## Comments\n\nThey start with a hash.',
  ],
  'an aside, but no teasers or pull quote': [
    around(
      `<aside><p>The old lock is shut.</p></aside><aside>the storms have moved the bar</aside><aside><h3><a href="/a">Ten harbours to see</a></h3><p>And where to eat in each of them.</p></aside>`,
    ),
    '> The old lock is shut.',
  ],
  'an alert, and the code in each tab': [
    around(
      '<div class="alert alert-info">Mind the gap.</div><div role="tabpanel"><pre>a</pre></div><div role="tabpanel" hidden><pre>b</pre></div>',
    ),
    'Mind the gap.\n\n```\na\n```\n\n```\nb\n```',
  ],
  'a short list near the title': [
    `<title>Tides</title><article><h1>Tides</h1>${paragraphs(1)}<ol type=I><li>Plan<li>Keys</ol>${paragraphs(6, 2)}</article>`,
    '- I. Plan\n- II. Keys',
  ],
  'the words of a sentence': [
    around('<p>On <span class="date">6 May</span>, <a href="/author/ann">Ann</a> left.</p>'),
    'On 6 May, [Ann](https://example.org/author/ann) left.',
  ],
  'notes that stand outside the article': [
    `${around('<p>Deep<sup><a href="#n1">1</a></sup></p>')}<footer><ol><li id="n1">Nine metres.</li></ol></footer>`,
    'Deep[^1]\n\n[^1]: Nine metres.',
  ],
  'a language that is not the code’s': [
    `<body class="lang-en">${around('<pre>a\nb</pre><pre class="sourceCode rust">c</pre>')}`,
    '```\na\nb\n```\n\n```rust\nc\n```',
  ],
  'a streamed part with a longer fallback': [
    `${around('<!--$?--><template id="B:0"></template><p>Wait</p><p>Loading</p><!--/$--><p>After.</p>')}<div hidden id="S:0"><p>Late.</p></div><script>$RC("B:0","S:0")</script>`,
    'Late.\n\nAfter.',
  ],
  'a teaser marked up as the only article': [
    `<title>Tides</title><div class="story">${paragraphs(12)}</div><div><article class="post">${paragraphs(3).replaceAll('Paragraph', 'Teaser')}</article></div>`,
    '',
  ],
};
for (const [name, [html, note]] of Object.entries(kinds))
  test(name, async () => assert.is(await noteOf(html), note));

test('a date is the publisher’s own day, and an ambiguous one is left out', () => {
  const dates = [
    '2024-05-06T23:30:00-08:00',
    'May 6th, 2024',
    'Mon, 6 May 2024 01:00 +1200',
    '05/06/2024',
    '2024-13-45',
  ];
  assert.equal(
    dates.map((published) => bylineOf({ author: 'https://example.org/ann', published })),
    [...Array(3).fill({ published: '2024-05-06' }), {}, {}],
  );
});

test('the author and date are in the note, and a reader page draws formulas as MathML', async () => {
  const formulas = String.raw`<p>\(\newcommand{\half}{\frac{1}{2}}\half\) and \(\half\), not \(\unknown{x}\) or \(\href{https://example.org}{y}\).<sup><a href="#n">1</a></sup></p><p id="n">Roughly.</p>`;
  const site = await serve({
    '/': typed('text/html', fixture('author-date').replace('</article>', `${formulas}$&`)),
  });
  const instance = createInstance();
  const save = async (format) => (await instance.json(['article', site.origin, '--format', format]))[0];
  const note = await save('markdown');
  assert.match(readFileSync(note.files[0], 'utf8'), '\nauthor: Ann Example\npublished: 2024-05-06\n');
  assert.is(note.leftOut, undefined);

  const page = await openOffline(await startBrowser(), (await save('reader')).files[0]);
  await page.getByText('By Ann Example, published 6 May 2024').waitFor();
  const [above, below] = await Promise.all(
    [2, 3].map((at) => page.locator('math mfrac mn').nth(at).boundingBox()),
  );
  assert.ok(above.y < below.y && above.x === below.x);
  assert.equal(await page.locator('main code').allTextContents(), [
    '$\\unknown{x}$',
    '$\\href{https://example.org}{y}$',
  ]);
  await page.getByRole('link', { name: '[1]' }).click();
  assert.is(await page.locator(':target').textContent(), '[1]Roughly.');
});

const discussed = `${around('')}<div id="comments">${paragraphs(20).replace(/<p>Paragraph(.*?)<\/p>/g, '<div><p>Reply$1</p></div>')}</div>`;

test('the command says that much was left out, and saves the whole page if asked', async () => {
  const site = await serve({ '/': typed('text/html', discussed) });
  const instance = createInstance();
  const { stdout, stderr } = await instance.cli(['--json', 'article', site.origin, '--format', 'markdown']);
  const { files, leftOut } = JSON.parse(stdout);
  assert.match(stderr, /About 6\d% of the page’s text was left out.*--whole-page/);
  assert.ok(leftOut > 0.6 && leftOut < 0.7);
  assert.not.match(readFileSync(files[0], 'utf8'), 'Reply');
  const [whole] = await instance.json(['article', site.origin, '--format', 'markdown', '--whole-page']);
  assert.is(whole.leftOut, undefined);
  assert.match(readFileSync(whole.files[0], 'utf8'), /Paragraph 12 .*Reply 20 /s);
});

test('the window offers the whole page', async () => {
  const site = await serve({ '/': typed('text/html', discussed) });
  const { hub, window } = await openWindow(await startDesktop(), await startBrowser());
  await hub.call('web.saveArticle', { url: site.origin, format: 'markdown' });
  await window.getByRole('button', { name: 'Save the whole page' }).click();
  const [hit] = await eventually(async () => (await hub.search('Reply')).length > 0 && hub.search('Reply'));
  assert.match(hit.files[0], /\.md$/);
});

test.run();
