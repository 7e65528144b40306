// The words of an article that are kept, beside Defuddle with its usual options on the same pages.
import { Defuddle } from 'defuddle/node';
import { fromHtml } from 'hast-util-from-html';
import { demoteHeadings } from '#core/pages/headings.ts';
import { plainText } from '#core/pages/plain-text.ts';
import { readMarkup } from '../extensions/hub/features/saving/pages/worker/markup.ts';
import { articleOf } from '../extensions/hub/features/web/article/article.ts';
import { defuddlePages, manualPages, newsPages, textOfTree } from './article-pages.ts';
import { report } from './report.ts';

// Neither text has the title, which both give apart.
export const extractors = {
  ours({ html, url }) {
    const { content, title } = articleOf(html, url);
    return plainText(demoteHeadings(readMarkup(content.html, url), title, 1));
  },
  defuddle: async ({ html, url }) =>
    textOfTree(fromHtml((await Defuddle(html, url, { useAsync: false })).content)),
};

/** Compares words as multisets. In scripts with no spaces, each character counts as a word. */
export function score(found, right) {
  const wordsOf = (text) =>
    text.toLowerCase().match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|\p{L}+/gu) ?? [];
  const [words, wanted] = [wordsOf(found), wordsOf(right)];
  const left = Map.groupBy(wanted, (word) => word);
  const shared = words.filter((word) => left.get(word)?.pop()).length;
  return {
    recall: wanted.length ? shared / wanted.length : 1,
    precision: words.length ? shared / words.length : Number(!wanted.length),
  };
}

export default async function measure() {
  const folder = process.env.ARTICLE_PAGES;
  if (!folder) return report('Article words kept', 'not measured: ARTICLE_PAGES is not set');
  const sets = { news: newsPages, manuals: manualPages, "Defuddle's fixtures": defuddlePages };
  for (const [name, pagesIn] of Object.entries(sets)) {
    const scores = { ours: [], defuddle: [] };
    for (const page of pagesIn(folder))
      for (const [who, extract] of Object.entries(extractors))
        scores[who].push(score(await extract(page), page.text));
    for (const kind of ['recall', 'precision']) {
      const [ours, theirs] = Object.values(scores).map(
        (all) => all.reduce((sum, each) => sum + each[kind], 0) / all.length,
      );
      report(
        `${scores.ours.length} pages, ${name}, ${kind}`,
        ours.toFixed(3),
        `≥ Defuddle's ${theirs.toFixed(3)}`,
        ours >= theirs,
      );
    }
  }
}
