import type { Nodes } from 'mdast';
import { gfmToMarkdown } from 'mdast-util-gfm';
import { toMarkdown } from 'mdast-util-to-markdown';
import { markdownOf } from '../documents/markdown.ts';
import { markupBlock } from '../documents/markup/blocks.ts';
import type { ChatView, Turn } from './chat.ts';
import { citedSources } from './citations.ts';
import { parseAnswer } from './markdown.ts';

const cutOff: Record<Turn['status'], string> = {
  done: '',
  answering: 'Cut off: the answer was still arriving when this was saved.',
  stopped: 'Stopped. The answer is incomplete.',
  failed: 'Not answered in full.',
};

/** Formats a chat as Markdown, without the document's text. */
export function transcriptOf(title: string, { document, results, turns }: ChatView): string {
  const plain = (text: string): string => markdownOf(markupBlock('paragraph', text));
  const blocks = [
    markdownOf(markupBlock('heading', title)),
    document && plain(`Document: ${document.title}`),
    ...results.map((result) => plain(`Result ${result.number}: ${result.title}`)),
    ...turns.flatMap(({ question, sources, answer, recipient, notes, status, error }) => [
      '## You',
      plain(question),
      markdownOf(markupBlock('heading', recipient, { level: 2 })),
      sanitiseAnswer(answer),
      ...citedSources({ answer, sources }).map(({ number, title }) => plain(`Result ${number}: ${title}`)),
      ...[...notes, cutOff[status], error?.message].map((note) => note && `> ${plain(note)}`),
    ]),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}

/**
 * Makes an answer safe for a Markdown viewer, which would load its images, render its HTML, and let an
 * unclosed code fence swallow the next turn.
 */
function sanitiseAnswer(answer: string): string {
  if (!/!\[|<|```|~~~/.test(answer)) return answer;
  const write = (node: Nodes): string =>
    toMarkdown(node, { bullet: '-', extensions: [gfmToMarkdown()] }).trimEnd();
  try {
    return write(sanitiseNode({ type: 'root', children: parseAnswer(answer) }));
  } catch {
    // The answer is nested too deeply to serialise.
    return write({ type: 'code', value: answer });
  }
}

function sanitiseNode(node: Nodes, parent?: Nodes): Nodes {
  if (node.type === 'image')
    return { type: 'link', url: node.url, children: [{ type: 'text', value: node.alt || 'Picture' }] };
  if (node.type === 'html') {
    const isBlock = /^(?:root|listItem|blockquote)$/.test(parent?.type ?? '');
    return { type: isBlock ? 'code' : 'text', value: node.value };
  }
  if (!('children' in node)) return node;
  return { ...node, children: node.children.map((child) => sanitiseNode(child, node)) } as Nodes;
}
