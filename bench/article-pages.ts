// Pages with their articles' right text, from sets that are not in this repository. docs/benchmarks.md says
// how to get them.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { fromHtml } from 'hast-util-from-html';
import { select, selectAll } from 'hast-util-select';
import { fromMarkdown } from 'mdast-util-from-markdown';

/** Each manual's folder, the element that its template puts the text in, and the navigation within that. */
const manuals = [
  ['python3.11/html/library', '[role=main]'],
  ['postgresql-doc-15/html', 'body', '.navheader, .navfooter'],
  ['python-sympy-doc/html/modules', '[role=main]'],
  ['git-doc', 'body', '#footer'],
  ['apache2-doc/manual/en/mod', '#page-content', '#quickview, .toplang, .top'],
  ['debian-handbook/html/de-DE', 'body', '.docnav, #banner, #title'],
  ['debian-policy/policy.html', '[role=main]'],
  ['libeigen3-dev/html', '.contents'],
  ['mkdocs/html/user-guide', '[role=main]'],
];
const pagesOfEachManual = 12;
const inline = /^(?:a|abbr|b|code|em|i|kbd|mark|small|span|strong|tt|u|var)$/;

export function textOfTree(node) {
  if (node.type === 'text' || node.type === 'code' || node.type === 'inlineCode') return node.value;
  if (node.type === 'html') return node.value.replace(/<[^>]*>/g, ' ');
  if (/^(?:script|style|noscript|svg)$/.test(node.tagName)) return '';
  const text = (node.children ?? []).map(textOfTree).join('');
  return inline.test(node.tagName) || /^(?:strong|emphasis|link)$/.test(node.type) ? text : ` ${text} `;
}

export function* newsPages(folder) {
  const root = join(folder, 'article-extraction-benchmark');
  const answers = JSON.parse(readFileSync(join(root, 'ground-truth.json'), 'utf8'));
  for (const [name, { url, articleBody }] of Object.entries(answers))
    yield {
      name,
      url,
      html: String(gunzipSync(readFileSync(join(root, `html/${name}.html.gz`)))),
      text: articleBody,
    };
}

export function* manualPages(folder) {
  for (const [path, content, navigation] of manuals) {
    const names = readdirSync(join(folder, 'doc', path)).filter((name) =>
      /^(?!class|struct|dir_|group__|namespace).*(?<!_source|index)\.html$/.test(name),
    );
    const step = Math.ceil(names.length / pagesOfEachManual);
    for (const name of names.sort().filter((_, index) => index % step === 0)) {
      const html = readFileSync(join(folder, 'doc', path, name), 'utf8');
      const article = select(content, fromHtml(html));
      if (!article) continue;
      for (const node of navigation ? selectAll(navigation, article) : []) node.children = [];
      const text = textOfTree(article);
      if (text.trim().split(/\s+/).length >= 100)
        yield { name: `${path}/${name}`, url: `https://example.org/${name}`, html, text };
    }
  }
}

/** The right text of these is Defuddle's own approved output, so it cannot be beaten on them. */
export function* defuddlePages(folder) {
  const root = join(folder, 'defuddle/tests');
  for (const name of readdirSync(join(root, 'fixtures')).filter((each) => each.endsWith('.html'))) {
    const html = readFileSync(join(root, 'fixtures', name), 'utf8');
    const url =
      /^<!--\s*\{\s*"url":\s*"([^"]+)/.exec(html)?.[1] ??
      `https://${name.replace(/^[a-z-]+--|\.html$/g, '')}`;
    const markdown = readFileSync(join(root, 'expected', name.replace(/html$/, 'md')), 'utf8');
    const text = textOfTree(
      fromMarkdown(markdown.replace(/^```json.*?```/s, '').replace(/\[(?:\^\w+|![\w-]+)\]:?/g, ' ')),
    );
    yield { name, url: URL.canParse(url) ? url : 'https://example.org/', html, text };
  }
}
