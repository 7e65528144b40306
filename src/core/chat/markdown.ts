import type { RootContent } from 'mdast';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { gfmFromMarkdown } from 'mdast-util-gfm';
import { gfm } from 'micromark-extension-gfm';

// Link definitions are disabled, because a line such as "[p. 2]: yes" would be parsed as one and vanish.
const syntax = [gfm({ singleTilde: false }), { disable: { null: ['definition', 'gfmFootnoteDefinition'] } }];
// The parser is slower than linear on some input, so a longer answer is shown unparsed.
const maxParsedLength = 60_000;

export function parseAnswer(source: string): RootContent[] {
  if (source.length > maxParsedLength) return [{ type: 'code', value: source }];
  return fromMarkdown(source, { extensions: syntax, mdastExtensions: [gfmFromMarkdown()] }).children;
}
