import { createMemo, type JSX, Show } from 'solid-js';
import { baseName } from '#core/clips/clip.ts';
import type { ClipView, Fragment } from '#core/clips/view.ts';
import { findFileType } from '#core/detection/types.ts';
import { formatBytes } from '#core/text/measures.ts';
import { Icon } from '../components/icon.tsx';
import type { Hub } from '../connection/hub.ts';
import { createQuery } from '../connection/query.ts';
import './bars.css';

/** The three cards that show the current clip: its source name, its source path and a preview. */
export function Bars(props: { hub: Hub }): JSX.Element {
  const { hub } = props;
  const clip = (): ClipView | undefined => hub.state()?.clip;
  const first = (): Fragment | undefined => clip()?.fragments[0];
  const pictureAt = createMemo(() => (first()?.type === 'picture' ? clip()?.copiedAt : undefined));
  const canOpen = (): boolean => /^(?:https?:\/\/|\/|[a-z]:\\)/i.test(clip()?.sourcePath ?? '');
  const path = (): JSX.Element => (
    <Value label="Source path" text={clip()?.sourcePath} placeholder="No address or path" />
  );
  return (
    <section class="bars" aria-label="Current clip">
      <div class="card">
        <Value label="Source name" text={first() && clip()?.sourceName} placeholder="No source" />
        <Show
          when={first() && clip()?.appIdentity !== 'unknown' && clip()?.appIdentity !== clip()?.sourceName}
        >
          <span class="muted app truncated">{clip()?.appIdentity}</span>
        </Show>
      </div>
      <Show when={canOpen()} fallback={<div class="card">{path()}</div>}>
        <button
          type="button"
          class="card"
          aria-label={`Open ${clip()?.sourcePath}`}
          onClick={() => hub.run('open-clipboard-source')}
        >
          {path()}
          <Icon name="open" />
        </button>
      </Show>
      <div class="card">
        <Show when={pictureAt()} keyed>
          {(_) => <Thumbnail hub={hub} />}
        </Show>
        <Value
          label="Preview"
          text={clip()?.fragments.map(preview).join(', ')}
          placeholder={clip()?.withheld?.message ?? 'Copy something, and it shows here.'}
        />
        <Show when={badgeOf(first())}>{(badge) => <span class="badge">{badge()}</span>}</Show>
      </div>
    </section>
  );
}

function Value(props: { label: string; text: string | undefined; placeholder: string }): JSX.Element {
  return (
    <output
      class="truncated"
      classList={{ placeholder: !props.text }}
      aria-label={props.label}
      aria-live="off"
      title={props.text || props.placeholder}
      dir="auto"
    >
      {props.text || props.placeholder}
    </output>
  );
}

function Thumbnail(props: { hub: Hub }): JSX.Element {
  const picture = createQuery(() => () => props.hub.call('view.picture', { side: 192 }));
  return (
    <Show when={picture().value}>{(value) => <img src={value().address} alt="Thumbnail of the copy" />}</Show>
  );
}

function preview(fragment: Fragment): string {
  if (fragment.type === 'file') return baseName(fragment.path);
  if (fragment.type !== 'picture') return fragment.content;
  return `${fragment.mediaType.replace(/^image\/|\+xml$/g, '').toUpperCase()} picture, ${formatBytes(fragment.bytes)}`;
}

function badgeOf(fragment: Fragment | undefined): string | undefined {
  if (fragment?.type === 'table') return 'Table';
  return fragment?.type === 'text' ? findFileType(fragment.detection?.typeId ?? '')?.label : undefined;
}
