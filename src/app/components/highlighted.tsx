import { createMemo, type JSX } from 'solid-js';
import { matchRanges } from '#core/search/snippet.ts';
import { withStruck } from './struck.tsx';

export function Highlighted(props: { text: string; terms: string[] }): JSX.Element {
  const parts = createMemo(() => {
    let from = 0;
    const marked = matchRanges(props.text, props.terms).flatMap(([start, end]) => {
      const before = props.text.slice(from, start);
      from = end;
      return [withStruck(before), <mark>{withStruck(props.text.slice(start, end))}</mark>];
    });
    return [...marked, withStruck(props.text.slice(from))];
  });
  return <>{parts()}</>;
}
