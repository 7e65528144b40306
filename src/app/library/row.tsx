import { For, type JSX, Match, Show, Switch } from 'solid-js';
import { hostOf } from '#core/clips/source.ts';
import type { Hit } from '#core/entries.ts';
import { fileStateLabels } from '#core/search/file-states.ts';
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

interface SummaryProps {
  hub: Hub;
  terms: string[];
  /** Its place among the entries that are selected together, from 1, or 0. */
  order: number;
  /** The keys that pick it, shown instead of its time. */
  keys?: string;
}

export function RowSummary(props: SummaryProps & { row: Row }): JSX.Element {
  return (
    <Show
      when={isCommand(props.row) && props.row}
      fallback={<HitSummary {...props} hit={props.row as Hit} />}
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

function HitSummary(props: SummaryProps & { hit: Hit }): JSX.Element {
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
        <Switch fallback={<Icon name={iconOf(props.hit)} />}>
          <Match when={props.order > 0}>
            <span class="order">{props.order}</span>
          </Match>
          <Match when={isPicture(props.hit) && props.hit.id} keyed>
            {(id) => <Thumbnail hub={props.hub} id={id} />}
          </Match>
        </Switch>
      </span>
      <span class="title truncated" dir="auto">
        <Highlighted text={props.hit.title} terms={props.terms} />
      </span>
      <span class="when">
        <Show when={props.hit.kind === 'saved' || (props.hit.pinned && !props.hit.name)}>
          <Icon name={props.hit.pinned ? 'pin' : 'save'} />
          <span class="visually-hidden">{props.hit.pinned ? 'Pinned' : 'Saved'}</span>
        </Show>
        {props.keys ?? <time dateTime={props.hit.at}>{when()}</time>}
      </span>
      <span class="snippet truncated" dir="auto">
        <For each={props.hit.corrections}>
          {({ typed, found }) => (
            <span class="correction">
              {found} for <s>{typed}</s>
            </span>
          )}
        </For>
        <For each={props.hit.tags}>{(tag) => <span class="badge">{tag}</span>}</For>
        <Show when={props.hit.fileState}>
          {(state) => <span class="badge">{fileStateLabels[state()]}</span>}
        </Show>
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

function iconOf({ type, fileType = '', name }: Hit): IconName {
  if (name) return 'snippet';
  if (type !== 'text') return type === 'files' ? 'file' : type;
  if (/^data\.[ct]sv$/.test(fileType)) return 'table';
  if (fileType === 'text.url') return 'link';
  return /^(?:code|data|markup)\./.test(fileType) ? 'code' : 'text';
}
