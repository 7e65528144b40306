import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import type { TokenizerCallbacks } from 'htmlparser2';
import { lowered, raised } from '#core/text/styled.ts';

const sliceLength = 128 * 1024;
const unshown = /^(?:script|style|title|template|noscript|comment)$/;
const lineBreaks: [RegExp, number][] = [
  [/^(?:p|h[1-6])$/, 2],
  [
    /^(?:address|article|aside|blockquote|caption|d[dlt]|details|div|fieldset|figcaption|figure|footer|form|header|hr|li|main|nav|[ou]l|pre|section|summary|table|tr)$/,
    1,
  ],
];

/**
 * Gets the text of a copy that offers only HTML, with a tab between cells. It builds no tree, so its time and
 * memory follow the length of the markup whatever its shape. Such copies are rare, so the tokeniser loads late.
 */
export async function textFromHtml(html: string): Promise<string> {
  const { Tokenizer } = await import('htmlparser2');
  const writer = createWriter();
  const ignore = (): void => {};
  let opened = '';
  const callbacks: TokenizerCallbacks = {
    ontext: (start, end) => writer.text(html.slice(start, end)),
    ontextentity: (codePoint) => writer.text(String.fromCodePoint(codePoint)),
    onopentagname(start, end) {
      opened = html.slice(start, end).toLowerCase();
      writer.tag(opened, true);
    },
    // XHTML and SVG write an empty title as `<title/>`, which would otherwise hide all that follows.
    onselfclosingtag: () => unshown.test(opened) && writer.tag(opened, false),
    onclosetag: (start, end) => writer.tag(html.slice(start, end).toLowerCase(), false),
    onattribdata: ignore,
    onattribend: ignore,
    onattribentity: ignore,
    onattribname: ignore,
    oncdata: ignore,
    oncomment: ignore,
    ondeclaration: ignore,
    onend: ignore,
    onopentagend: ignore,
    onprocessinginstruction: ignore,
  };
  const tokenizer = new Tokenizer({}, callbacks);
  const texts: string[] = [];
  for (let start = 0; start < html.length; start += sliceLength) {
    if (start > 0) await yieldToEventLoop();
    tokenizer.write(html.slice(start, start + sliceLength));
    texts.push(writer.take());
  }
  tokenizer.end();
  // A leading tab is an empty first cell.
  return [...texts, writer.take()]
    .join('')
    .replace(/^[^\S\t]+/, '')
    .trimEnd();
}

interface Writer {
  text(text: string): void;
  tag(name: string, opens: boolean): void;
  /** Returns the text written since the last call. */
  take(): string;
}

function createWriter(): Writer {
  let pieces: string[] = [];
  /** The space or line breaks that are written if more text follows in the same cell. */
  let gap = '';
  let [atStart, isFirstCell, preDepth] = [true, true, 0];
  let hiddenBy: string | undefined;
  let shift: ((text: string) => string) | undefined;

  function separate(separator: string): void {
    pieces.push(separator);
    [gap, atStart] = ['', true];
  }

  return {
    text(text) {
      if (hiddenBy) return;
      const spaced = preDepth > 0 ? text : text.replace(/[ \t\r\n\f]+/g, ' ');
      const words = preDepth > 0 ? text : spaced.replace(/^ | $/g, '');
      if (words !== spaced && spaced.startsWith(' ')) gap ||= ' ';
      if (words === '') return;
      pieces.push((atStart ? '' : gap) + (shift?.(words) ?? words));
      [gap, atStart] = [preDepth === 0 && spaced.endsWith(' ') ? ' ' : '', false];
    },
    tag(name, opens) {
      if (hiddenBy) hiddenBy = name === hiddenBy && !opens ? undefined : hiddenBy;
      else if (opens && unshown.test(name)) hiddenBy = name;
      else if (name === 'sup' || name === 'sub')
        shift = opens ? { sup: raised, sub: lowered }[name] : undefined;
      else if (name === 'br') separate('\n');
      else if (name === 'td' || name === 'th') {
        if (opens) separate(isFirstCell ? '' : '\t');
        isFirstCell &&= !opens;
      } else if (name === 'tr' && opens) {
        separate(atStart && isFirstCell ? '' : '\n');
        isFirstCell = true;
      } else {
        const breaks = lineBreaks.find(([names]) => names.test(name))?.[1] ?? 0;
        if (name === 'pre') preDepth = Math.max(0, preDepth + (opens ? 1 : -1));
        if (breaks > gap.replace(' ', '').length) gap = '\n'.repeat(breaks);
      }
    },
    take() {
      const text = pieces.join('');
      pieces = [];
      return text;
    },
  };
}
