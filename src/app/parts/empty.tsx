import type { JSX } from 'solid-js';
import { Icon, type IconName } from './icon.tsx';

export function Empty(props: { icon: IconName; title: string; children?: JSX.Element }): JSX.Element {
  return (
    <div class="empty">
      <Icon name={props.icon} />
      <strong>{props.title}</strong>
      <p>{props.children}</p>
    </div>
  );
}

export function Loading(): JSX.Element {
  return <p class="empty loading">Loading…</p>;
}
