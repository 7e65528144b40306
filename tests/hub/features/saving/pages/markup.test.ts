import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { fromHtml } from 'hast-util-from-html';
import * as assert from 'uvu/assert';
import { findAll, rawText } from '#core/pages/tree.ts';
import { corpus as corpusFolder, need } from '../../../../support/needs.ts';
import { scopedSuite } from '../../../../support/scope.ts';
import { htmlOf, markdownOf } from './support.ts';

const test = scopedSuite('what survives of copied markup');
const corpus = join(corpusFolder, 'clipboard-html');
const page = 'https://example.org/sea/tides.html';

const wordItem = (list, level, marker, words) =>
  `<p class=MsoListParagraph style='text-indent:-18.0pt;mso-list:\nl${list} level${level} lfo1'><![if !supportLists]><span style='font-family:Symbol'><span style='mso-list:Ignore'>${marker}<span>&nbsp;&nbsp; </span></span></span><![endif]>${words}<o:p></o:p></p>\n`;

const cases = {
  'styles as emphasis': [
    '<b style="font-weight:normal">a <span style="font-weight:700">bold </span><span style="font-style:italic">slant</span> <span style="text-decoration:line-through">gone</span></b>',
    'a **bold** *slant* ~~gone~~',
  ],
  'relative links': [
    '<a href="../moon?a=1">Moon</a> <a href="#neap">neap</a>',
    `[Moon](https://example.org/moon?a=1) [neap](${page}#neap)`,
  ],
  "Chromium's spaces": ['a<span>&nbsp;</span><b>b</b> 5&nbsp;km', 'a **b** 5\u00a0km'],
  'a formula': ['<math><!-- a --><mi>x</mi><annotation>x^2</annotation></math>', '$x^2$'],
  'MathML with no source': [
    '<math><mfrac><mn>1</mn><mn>2</mn></mfrac><msqrt><mi>g</mi><mi>h</mi></msqrt></math>',
    '$\\frac{1}{2}\\sqrt{gh}$',
  ],
  'a formula drawn by MathJax': [
    '<mjx-container><mjx-math aria-hidden="true"><mjx-msubsup><mjx-mi><mjx-c class="mjx-c1D465 TEX-I"></mjx-c></mjx-mi><mjx-script><mjx-mn><mjx-c class="mjx-c32"></mjx-c></mjx-mn><mjx-spacer></mjx-spacer><mjx-mi><mjx-c class="mjx-c1D456"></mjx-c></mjx-mi></mjx-script></mjx-msubsup></mjx-math></mjx-container>',
    '$x_i^2$',
  ],
  'written TeX, but not prices or code': [
    '\\(a_1\\) for $5 or $6, <code>$b_2$</code>',
    '$a_1$ for \\$5 or \\$6, `$b_2$`',
  ],
  'a picture of a formula': ['<img class="latex" src="a.png" alt="x^2">', '$x^2$'],
  'a formula that poses as a picture': ['<math alttext="![a](b) <img>"></math>', '$! [a] (b) < img>$'],
  'a displayed formula, and two that are not code': [
    '<p>So \\[a = % half<br>\\frac{1}{2}\\]</p><p>$x$</p><p>\\(y\\)</p>',
    'So\n\n$$\na = \\frac{1}{2}\n$$\n\n$x$\n\n$y$',
  ],
  'prices and variables are not formulas': [
    'From $5-$6, or $7 for a_b and $HOME_DIR/$file',
    'From \\$5-\\$6, or \\$7 for a_b and \\$HOME_DIR/\\$file',
  ],
  "MathJax 2's preview, drawing and script": [
    '<span class="MathJax_Preview">x2</span><span class="MathJax">x2</span><script type="math/tex">x^2</script>',
    '$x^2$',
  ],
  'a formula that has not been drawn yet': [
    '<mjx-container><mjx-lazy></mjx-lazy></mjx-container>',
    '*(A formula was not saved)*',
  ],
  'a picture that is only about mathematics': [
    '<img class="math-figure" src="a.png" alt="Growth over time (log scale)">',
    '*(Image 1 was not saved: Growth over time (log scale))*',
  ],
  'bars in a formula, in and out of a table': [
    '<p>\\(\\|a\\|_1\\)</p><table><tr><th>\\(|a|_1\\)<th>b</table>',
    '$\\|a\\|_1$\n\n| $\\vert a\\vert _1$ | b |\n| - | - |',
  ],
  "Word's footnotes": [
    '<p>Tide<a href="#_ftn1" name="_ftnref1"><span class=MsoFootnoteReference>[1]</span></a></p><div><div id=ftn1><p><a href="#_ftnref1" name="_ftn1">[1]</a> 1 in 5 days.</p><p>Or so.</p></div></div>',
    'Tide[^1]\n\n[^1]: 1 in 5 days.\n\n    Or so.',
  ],
  'a note that is cited twice, among others that are not': [
    `<p>A<sup id=r1><a href="${page}#cite_note-b">[2]</a></sup> B<sup><a href="#cite_note-b">[2]</a></sup></p><ol><li>One<li id=cite_note-b><a href="#r1">^</a> Two<li>Three</ol>`,
    'A[^2] B[^2]\n\n- 1\\. One\n- 3\\. Three\n\n[^2]: Two',
  ],
  'a note in the margin': [
    '<p>Tide<input type=checkbox class=margin-toggle><span class=sidenote>Twice a day.</span> turns.</p>',
    'Tide[^1] turns.\n\n[^1]: Twice a day.',
  ],
  'a link to a paragraph': ['<a href="#p 2">on</a><p id="p 2">Two</p>', '[on](#p-2)\n\n<a id="p-2"></a>Two'],
  'list labels from attributes and styles': [
    '<style>.r { list-style: upper-roman }</style><ol class=r start=4><li>a<li value=9>b</ol><p>c</p><ol reversed><li>d<li>e</ol>',
    '- IV. a\n- IX. b\n\nc\n\n- 2\\. d\n- 1\\. e',
  ],
  "Word's clause labels": [
    wordItem(0, 1, '1.2', 'Rent') + wordItem(0, 2, '(a)', 'Roof'),
    '- 1.2 Rent\n  - (a) Roof',
  ],
  'text that a style moves': [
    '10<span style="position: relative; top: -0.5em; font-size: 12px">3</span>',
    '10<sup>3</sup>',
  ],
  'a declared base': ['<base href="/docs/"><a href="a">A</a>', '[A](https://example.org/docs/a)'],
  'a link around blocks': [
    '<a href="/a"><h3>Head</h3><p>Body</p></a>',
    '## [Head](https://example.org/a)\n\n[Body](https://example.org/a)',
  ],
  'headings below the title': [
    '<h1>Tides</h1><h3>One<a href="#one">¶</a></h3><h5>Two</h5>',
    '## One\n\n### Two',
  ],
  "Word's lists": [
    wordItem(0, 1, '·', 'Sea') +
      wordItem(0, 2, 'o', 'Salt') +
      wordItem(0, 2, 'o', 'Fish') +
      wordItem(0, 1, '·', 'Land') +
      wordItem(1, 1, '3.', 'Third') +
      wordItem(1, 2, 'a.', 'Part'),
    '- Sea\n  - Salt\n  - Fish\n- Land\n\n3. Third\n   - a. Part',
  ],
  "LibreOffice's lists and code": [
    '<ol><li><p>One</p><ul><li><p>Two</p></ul></ol><p><font face="Liberation Mono, monospace">if a:</font></p>\n<p><font face="Liberation Mono, monospace">&nbsp; &nbsp; b()</font></p>',
    '1. One\n   - Two\n\n```\nif a:\n    b()\n```',
  ],
  'a checklist': [
    '<ul><li><input type=checkbox checked> Done<li><input type=checkbox> Open</ul>',
    '- [x] Done\n- [ ] Open',
  ],
  'a table with spans, breaks and bars': [
    '<table><caption>Ports</caption><tr><td colspan=2>Name<tr><td>a|b<td><p>one<p><b>two<br>three</b></table>',
    'Ports\n\n| Name | |\n| - | - |\n| a\\|b | one<br>**two**<br>**three** |',
  ],
  'a table that only lays out': ['<table role=presentation><tr><td>Left<td>Right</table>', 'Left\n\nRight'],
  "mail's breaks": [
    '<div>Dear Ann,<br><br>One<br>two</div><div><br></div><div>Bo</div>',
    'Dear Ann,\n\nOne\\\ntwo\n\nBo',
  ],
  'hidden parts and controls': [
    '<p>Seen<span hidden>no</span><span style="display: none">no</span><button>Copy</button>',
    'Seen',
  ],
  'emoji and pixels': [
    'Hi <img class="emoji" alt="🌊" src="e.png"><img width=1 height=1 src="t.gif">',
    'Hi 🌊',
  ],
  'an embedded film': [
    '<iframe src="/film" title="The bore"></iframe>',
    '[The bore](https://example.org/film)',
  ],
  'code with its language and fences': [
    '<pre class="language-md"><code>```\n\ta\n```</code></pre>',
    '````md\n```\n\ta\n```\n````',
  ],
  'code that Obsidian would run': [
    '<pre><code class="language-dataviewjs">run()</code></pre>',
    '```\nrun()\n```',
  ],
  'text that looks like Markdown': [
    '<p># *a* [[b]] &lt;img src=x&gt; #tag $1$ ==c== %%d%% &lt;% e</p><p>---</p>',
    '\\# \\*a\\* \\[\\[b]] \\<img src=x> \\#tag \\$1\\$ \\==c\\== \\%%d\\%% \\<% e\n\n\\---',
  ],
};
for (const [name, [html, markdown]] of Object.entries(cases))
  test(name, async () => assert.is(await markdownOf(html, page), markdown));

test('a reader page keeps spans, list styles and the direction of text', async () => {
  assert.is(
    await htmlOf(
      `<table><tr><th>A<th>B<tr><td rowspan=9>x<td>1<tr><td>20</table>${wordItem(0, 1, 'B.', 'Bee')}<p>שלום`,
    ),
    '<div class="table"><table><thead><tr><th>A</th><th align="right">B</th></tr></thead><tbody><tr><td rowspan="2">x</td><td align="right">1</td></tr><tr><td align="right">20</td></tr></tbody></table></div>\n<ol start="2" type="A"><li>Bee</li></ol>\n<p dir="auto">שלום</p>',
  );
  assert.match(await htmlOf('<table><tr><td rowspan=0>x<td>a<tr><td>b</table>'), '<td rowspan="2">x');
});

test('markup that is empty or nested without end gives way to the plain text', async () => {
  assert.is(await htmlOf('<style>p {}</style>'), '<p>plain</p>');
  assert.is(await htmlOf(`${'<span>'.repeat(20_000)}deep`), '<p>plain</p>');
});

test('no mixture of active markup leaves anything that runs or loads', async () => {
  const pieces = [
    ...'p b pre code table td li svg math style script noscript template textarea form title'
      .split(' ')
      .flatMap((tag) => [`<${tag}>`, `</${tag}>`]),
    '<a href=" java\tscript:run()">',
    '<a href="file:///etc/hosts">',
    '<a href="data:text/html,a">',
    '<a href="b" ping="c">',
    '<base href="file:///">',
    '<img src="a.png" onerror="run()">',
    '<iframe src="javascript:run()">',
    '<p style="background:url(a)" onclick="run()">',
    '<meta http-equiv="refresh" content="0;url=a">',
    '<link rel="stylesheet" href="a">',
    '<input type="image" src="a">',
    '&lt;script&gt;',
    '<!--',
    '-->',
    '\\(\\href{javascript:run()}{a_1}\\)',
    '\\(\\style{background:url(a)}{a_1}\\)',
    'word',
  ];
  const isActive = ({ tagName, properties }) =>
    /^(?:script|style|iframe|svg|form|meta|link|base|img)$/.test(tagName) ||
    Object.keys(properties).some((name) => /^(?:on|style|src|ping)/.test(name)) ||
    !String(properties.href ?? page).startsWith('https://example.org/');
  await fc.assert(
    fc.asyncProperty(fc.array(fc.constantFrom(...pieces), { maxLength: 14, size: 'max' }), async (parts) => {
      assert.equal(
        findAll(fromHtml(await htmlOf(parts.join(''), page), { fragment: true }).children, isActive),
        [],
      );
      assert.not.match(await markdownOf(parts.join(''), page), /\]\((?!https:\/\/example\.org)/);
    }),
    { numRuns: 300 },
  );
});

const sample = (name) => readFileSync(join(corpus, name), 'utf8');

test("no word of the corpus's copies is lost", async () => {
  need('corpus');
  const letters = (nodes) =>
    nodes
      .map(rawText)
      .join('')
      .replace(/[^\p{L}\p{N}]/gu, '');
  const withoutComments = (html) => html.replace(/<!--.*?-->|<!\[.*?\]>/gs, '');
  for (const name of readdirSync(corpus).filter((each) => !each.includes('whole-page'))) {
    const body = findAll(
      fromHtml(withoutComments(sample(name))).children,
      ({ tagName }) => tagName === 'body',
    );
    const kept = (await htmlOf(sample(name))).replace(/<span class="gap">.*?<\/span>/g, '');
    assert.is(letters(fromHtml(kept, { fragment: true }).children), letters(body), name);
  }
});

test("the corpus's structure survives", async () => {
  need('corpus');
  for (const name of readdirSync(corpus)) {
    const markdown = await markdownOf(sample(name));
    if (name.includes('annotated-text')) assert.match(markdown, /^X\[X\]\(https:[^)]+\)X$/, name);
    if (name.includes('two-paragraphs')) assert.match(markdown, /^\w+\n\n\w+$/, name);
  }
  const shapes = {
    'gdocs-lists.html': /^ {4}- .*\n {6}1\. [\s\S]*^- \[x\] .*\n- \[ \] /m,
    'gdocs-tables.html': /^\| - \| -: \| -: \| :-: \| - \|$/m,
    'gdocs-code-blocks.html': /^```\nfor .*\{\n {2}\w.*\n\}\n\n\/\/.*\n```$/m,
    'gdocs-headings-and-paragraphs.html': /^## [\s\S]*^### [\s\S]*^#### /m,
    'word-11-osx-extended.html': /\*\w+\*, \w+ \*\*[\w ]+\*\*.*<sup>[\s\S]*^## /m,
    'browser-linux-firefox-whole-page.html': /^## [\s\S]*^- /m,
  };
  for (const [name, shape] of Object.entries(shapes))
    assert.match(await markdownOf(sample(name)), shape, name);
});

test.run();
