import { type JSX, Show } from 'solid-js';
import { baseName } from '#core/clips/clip.ts';
import type { ClipView, Fragment } from '#core/clips/view.ts';
import { findFileType } from '#core/detection/types.ts';
import { formatBytes } from '#core/text/measures.ts';
import { Icon, type IconName } from '../icon.tsx';
import './bars.css';

const sourceIcons: Record<string, IconName> = { web: 'web', file: 'file' };

export function Bars(props: { clip: ClipView | undefined }): JSX.Element {
  const first = (): Fragment | undefined => props.clip?.fragments[0];
  return (
    <section class="bars" aria-label="Current clip">
      <Bar
        label="Source name"
        icon={sourceIcons[props.clip?.sourceType ?? ''] ?? 'app'}
        text={first() && props.clip?.sourceName}
        placeholder="No source"
      />
      <Bar label="Source path" icon="link" text={props.clip?.sourcePath} placeholder="No address or path" />
      <Bar
        label="Preview"
        icon={props.clip?.withheld ? 'shield' : (first()?.type ?? 'clipboard')}
        text={props.clip?.fragments.map(preview).join(', ')}
        badge={badgeOf(first())}
        placeholder={props.clip?.withheld?.message ?? 'Copy something, and it shows here.'}
      />
    </section>
  );
}

function Bar(props: {
  label: string;
  icon: IconName;
  text: string | undefined;
  placeholder: string;
  badge?: string;
}): JSX.Element {
  return (
    <div class="bar">
      <Icon name={props.icon} />
      <output
        aria-label={props.label}
        aria-live="off"
        title={props.text || props.placeholder}
        classList={{ vacant: !props.text }}
      >
        <span dir="auto">{props.text || props.placeholder}</span>
        <Show when={props.badge}>
          <b class="type-badge">{props.badge}</b>
        </Show>
      </output>
    </div>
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
