import { type JSX, Show } from 'solid-js';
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

/** Shown while a query has no value: its error if it failed, or else a loading message. */
export function QueryFallback(props: {
  error: string | undefined;
  title: string;
  icon?: IconName;
}): JSX.Element {
  return (
    <Show when={props.error} fallback={<Loading />}>
      <Empty icon={props.icon ?? 'warning'} title={props.title}>
        {props.error}
      </Empty>
    </Show>
  );
}
