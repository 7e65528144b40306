import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import * as assert from 'uvu/assert';
import { findProgram } from '../../../../../extensions/hub/base/process/programs.ts';
import { copyPage, startBrowser } from '../../../../support/browser.ts';
import { startDesktop } from '../../../../support/desktop.ts';
import { need } from '../../../../support/needs.ts';
import { eventually, scopedSuite } from '../../../../support/scope.ts';
import { offlineProfile } from './firefox.ts';
import { markdownOf, serve, typed } from './support.ts';

const test = scopedSuite('formulas, drawn by the real libraries and copied from real browsers');
const folders = {
  katex: dirname(fileURLToPath(import.meta.resolve('katex'))),
  mathjax3: dirname(fileURLToPath(import.meta.resolve('mathjax'))),
  mathjax2: '/usr/share/javascript/mathjax',
};
const formulas = [
  String.raw`\frac{1}{2}`,
  String.raw`v=\sqrt[3]{gh}`,
  String.raw`x_i^2+\alpha\in\mathbb{R}`,
  String.raw`\hat{y}=\sin\theta`,
];
const displayed = String.raw`\sum_{k=1}^nk`;
const note = `So ${formulas.map((tex) => `$${tex}$`).join(', ')}.\n\n$$\n${displayed}\n$$\n\nEnd.`;

const katex = (output) =>
  `<link rel=stylesheet href=/katex/katex.css><script src=/katex/katex.js></script><script src=/katex/contrib/auto-render.js></script><script>renderMathInElement(document.body, {output: '${output}'}); done()</script>`;
const mathjax2 = (output) =>
  `<script type="text/x-mathjax-config">MathJax.Hub.Queue(done)</script><script src="/mathjax2/MathJax.js?config=TeX-AMS_${output}"></script>`;
const mathjax3 = (output, assistiveMml) =>
  `<script>MathJax = {options: {menuOptions: {settings: {assistiveMml: ${assistiveMml}}}}, startup: {pageReady: () => MathJax.startup.defaultPageReady().then(done)}}</script><script src=/mathjax3/tex-${output}.js></script>`;
const renderers = Object.entries({
  KaTeX: katex('htmlAndMathml'),
  'KaTeX with no MathML': katex('html'),
  'MathJax 2 as HTML': mathjax2('CHTML'),
  'MathJax 2 as SVG': mathjax2('SVG'),
  'MathJax 3': mathjax3('chtml', true),
  'MathJax 3 with no MathML': mathjax3('chtml', false),
  'MathJax 3 as SVG with no MathML': mathjax3('svg', false),
});

/** A page takes its title once it is drawn, and goes on to the next at the key N. */
function route(_, url) {
  const [, first, ...rest] = url.split('?')[0].split('/');
  const path = join(folders[first] ?? '', ...rest);
  if (folders[first] && existsSync(path))
    return typed(path.endsWith('.css') ? 'text/css' : 'text/javascript', readFileSync(path));
  if (!renderers[first]) return undefined;
  return typed(
    'text/html; charset=utf-8',
    `<!doctype html><script>done = () => { document.title = 'Drawn ${first}.' }; onkeyup = ({key}) => key === 'n' && location.assign('/${Number(first) + 1}')</script>
    <p>So ${formulas.map((tex) => `\\(${tex}\\)`).join(', ')}.</p><p>\\[${displayed}\\]</p><p id="end-${first}">End.</p>${renderers[first][1]}`,
  );
}
const site = await serve(new Proxy({}, { get: route }));
const desktop = await startDesktop();

async function checkCopy(index, copy) {
  const html = await eventually(async () => {
    await copy();
    const copied = String(await desktop.paste('text/html'));
    return copied.includes(`end-${index}`) && copied;
  }, 60_000);
  assert.is((await markdownOf(html)).replace('^n k', '^nk'), note, renderers[index][0]);
}

test('Chromium', async () => {
  need('mathjax');
  const page = await (await startBrowser(desktop)).newPage();
  for (const index of renderers.keys()) {
    await page.goto(`${site.origin}/${index}`);
    await page.waitForFunction(() => document.title);
    await checkCopy(index, () => copyPage(desktop, page));
  }
});

test('Firefox', async () => {
  need('mathjax', 'firefox');
  const firefox = findProgram('firefox-esr') ?? findProgram('firefox');
  desktop.start(firefox, ['--no-remote', '--profile', await offlineProfile(), `${site.origin}/0`]);
  for (const index of renderers.keys()) {
    await checkCopy(index, async () => {
      await desktop.focus(`Drawn ${index}. — Mozilla Firefox`);
      await desktop.press('ctrl+a', 'ctrl+c');
    });
    await desktop.press('n');
  }
});

test.run();
