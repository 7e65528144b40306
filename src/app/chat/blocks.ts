import type { RootContent } from 'mdast';
import { type Accessor, createEffect, createMemo, createSignal, onCleanup } from 'solid-js';
import { parseAnswer } from '#core/chat/markdown.ts';

export interface Block {
  node: RootContent;
  source: string;
}

const idleRatio = 4;

/**
 * Parses Markdown into blocks. A streaming answer is parsed less often as it grows, to keep the window
 * responsive.
 */
export function createBlocks(text: Accessor<string>): Accessor<Block[]> {
  const [parsed, setParsed] = createSignal(text());
  let nextParseAt = 0;
  createEffect(() => {
    const latest = text();
    const timer = setTimeout(() => setParsed(latest), nextParseAt - performance.now());
    onCleanup(() => clearTimeout(timer));
  });
  return createMemo((): Block[] => {
    const [source, started] = [parsed(), performance.now()];
    const children = parseAnswer(source);
    nextParseAt = performance.now() + idleRatio * (performance.now() - started);
    return children.map((node) => ({
      node,
      source: source.slice(node.position?.start.offset, node.position?.end.offset),
    }));
  });
}
