import { type JSX, Show } from 'solid-js';
import { hostOf } from '#core/clips/source.ts';
import type { Hit } from '#core/entries.ts';
import { matchRanges } from '#core/search/snippet.ts';
import { Highlighted } from '../components/highlighted.tsx';
import { Icon, type IconName } from '../components/icon.tsx';
import type { Hub } from '../connection/hub.ts';
import { createQuery } from '../connection/query.ts';
import { isCommand, type Row } from './library-state.ts';
import { isPicture, thumbnailOf } from './pictures.ts';

const maxBeforeMatch = 20;
const timeFormat = new Intl.DateTimeFormat(undefined, { timeStyle: 'short' });
const dateFormat = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium' });

export function RowSummary(props: { hub: Hub; row: Row; terms: string[] }): JSX.Element {
  return (
    <Show
      when={isCommand(props.row) && props.row}
      fallback={<HitSummary hub={props.hub} hit={props.row as Hit} terms={props.terms} />}
    >
      {(command) => (
        <>
          <span class="row-icon action">
            <Icon name={command().icon} />
          </span>
          <span class="title truncated">{command().title}</span>
          <kbd class="snippet">{command().keys ?? 'Action'}</kbd>
        </>
      )}
    </Show>
  );
}

function HitSummary(props: { hub: Hub; hit: Hit; terms: string[] }): JSX.Element {
  const when = (): string => {
    const at = new Date(props.hit.at);
    return (at.toDateString() === new Date().toDateString() ? timeFormat : dateFormat).format(at);
  };
  const detail = (): string => {
    const { snippet, title, source } = props.hit;
    const origin = hostOf(source.path) || (source.app === 'unknown' ? '' : source.app);
    // A row is narrow, so the snippet is trimmed to bring the match near its start.
    const [[match = 0] = []] = matchRanges(snippet, props.terms);
    if (match > maxBeforeMatch)
      return `…${snippet.slice(match - maxBeforeMatch, match).replace(/^\S*\s/, '')}${snippet.slice(match)}`;
    const rest = snippet.startsWith(title) ? snippet.slice(title.length).trim() : snippet;
    return [props.terms.length === 0 && origin, rest].filter(Boolean).join(' · ') || origin;
  };
  return (
    <>
      <span class="row-icon">
        <Show when={isPicture(props.hit) && props.hit.id} keyed fallback={<Icon name={iconOf(props.hit)} />}>
          {(id) => <Thumbnail hub={props.hub} id={id} />}
        </Show>
      </span>
      <span class="title truncated" dir="auto">
        <Highlighted text={props.hit.title} terms={props.terms} />
      </span>
      <span class="when">
        <Show when={props.hit.kind === 'saved' || props.hit.pinned}>
          <Icon name={props.hit.pinned ? 'pin' : 'save'} />
          <span class="visually-hidden">{props.hit.pinned ? 'Pinned' : 'Saved'}</span>
        </Show>
        {when()}
      </span>
      <span class="snippet truncated" dir="auto">
        <Highlighted text={detail()} terms={props.terms} />
      </span>
    </>
  );
}

function Thumbnail(props: { hub: Hub; id: string }): JSX.Element {
  const thumbnail = createQuery(() => () => thumbnailOf(props.hub, props.id), 20);
  return (
    <Show when={thumbnail().value} fallback={<Icon name="picture" />}>
      {(address) => <img src={address()} alt="" />}
    </Show>
  );
}

function iconOf({ type, fileType = '' }: Hit): IconName {
  if (type !== 'text') return type === 'files' ? 'file' : type;
  if (/^data\.[ct]sv$/.test(fileType)) return 'table';
  if (fileType === 'text.url') return 'link';
  return /^(?:code|data|markup)\./.test(fileType) ? 'code' : 'text';
}
