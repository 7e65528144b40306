import { type JSX, Match, Switch } from 'solid-js';
import type { Block, Cell } from '#core/documents/document.ts';
import type { UncertainWord } from '#core/documents/doubt.ts';
import { spannedRows } from '#core/documents/grid.ts';
import { Grid } from '../components/grid.tsx';
import { withStruck } from '../components/struck.tsx';

/** A block of a result, with the words that OCR was unsure of marked. */
export function BlockView({ block, uncertain }: { block: Block; uncertain: UncertainWord[] }): JSX.Element {
  const ordered = uncertain.toSorted((a, b) => a.start - b.start);

  /** `text` is the part of the block's text that starts at `offset`. */
  function marked(text: string, offset = 0): JSX.Element {
    let done = 0;
    const parts = ordered.flatMap(({ start, end, confidence }) => {
      if (start - offset < done || end - offset > text.length) return [];
      const before = text.slice(done, start - offset);
      done = end - offset;
      return [
        withStruck(before),
        <mark class="uncertain" title={`Uncertain: ${Math.round(confidence * 100)}% sure`}>
          {text.slice(start - offset, done)}
        </mark>,
      ];
    });
    return [...parts, withStruck(text.slice(done))];
  }

  function table(cells: Cell[]): JSX.Element {
    let searchedTo = 0;
    const rows = spannedRows(cells).map((row) =>
      row.map((cell) => {
        const offset = block.text.indexOf(cell.text, searchedTo);
        if (offset >= 0) searchedTo = offset + cell.text.length;
        return { ...cell, offset };
      }),
    );
    return (
      <Grid
        rows={rows}
        terms={[]}
        content={({ text, offset }) => (offset < 0 ? withStruck(text) : marked(text, offset))}
      />
    );
  }

  return (
    <Switch
      fallback={
        <p class="prose" dir="auto">
          {marked(block.text)}
        </p>
      }
    >
      <Match when={block.cells}>{(cells) => table(cells())}</Match>
      <Match when={block.type === 'heading'}>
        <h3 dir="auto">{marked(block.text)}</h3>
      </Match>
      <Match when={block.type === 'code'}>
        <pre>{marked(block.text)}</pre>
      </Match>
    </Switch>
  );
}
