import { createMemo, type JSX, Show } from 'solid-js';
import { hostOf } from '#core/clips/source.ts';
import type { Hit } from '#core/entries.ts';
import { matchRanges } from '#core/search/snippet.ts';
import { Icon } from '../icon.tsx';

const timeFormat = new Intl.DateTimeFormat(undefined, { timeStyle: 'short' });
const dateFormat = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' });

export function HitSummary(props: { hit: Hit; terms: string[] }): JSX.Element {
  const origin = (): string =>
    hostOf(props.hit.source.path) || (props.hit.source.app === 'unknown' ? '' : props.hit.source.app);
  const when = (): string => {
    const at = new Date(props.hit.at);
    return (at.toDateString() === new Date().toDateString() ? timeFormat : dateFormat).format(at);
  };
  return (
    <>
      <Icon name={props.hit.type === 'files' ? 'file' : props.hit.type} />
      <span class="title truncated" dir="auto">
        <Marked text={props.hit.title} terms={props.terms} />
      </span>
      <span class="facts">
        <Show when={props.hit.kind === 'saved' || props.hit.pinned}>
          <span class="badge">{props.hit.pinned ? 'Pinned' : 'Saved'}</span>
        </Show>
        <span class="truncated">{[origin(), when()].filter(Boolean).join(' · ')}</span>
      </span>
      <Show when={props.hit.snippet && props.hit.snippet !== props.hit.title}>
        <span class="snippet truncated" dir="auto">
          <Marked text={props.hit.snippet} terms={props.terms} />
        </span>
      </Show>
    </>
  );
}

function Marked(props: { text: string; terms: string[] }): JSX.Element {
  const parts = createMemo(() => {
    let from = 0;
    const marked = matchRanges(props.text, props.terms).flatMap(([start, end]) => {
      const before = props.text.slice(from, start);
      from = end;
      return [before, <mark>{props.text.slice(start, end)}</mark>];
    });
    return [...marked, props.text.slice(from)];
  });
  return <>{parts()}</>;
}
