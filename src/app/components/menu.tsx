import { createSignal, For, type JSX, onCleanup, onMount, Show } from 'solid-js';
import { Icon, type IconName } from './icon.tsx';

export interface MenuItem {
  label: string;
  icon?: IconName;
  keys?: string;
  /** Setting this makes the item a radio item. */
  checked?: boolean;
  run(): unknown;
}

interface MenuProps {
  label: string;
  items: MenuItem[];
  heading?: string;
  class?: string;
  disabled?: boolean;
  children: JSX.Element;
  ref?: HTMLButtonElement | ((button: HTMLButtonElement) => void);
}

const margin = 8;

export function Menu(props: MenuProps): JSX.Element {
  const [anchor, setAnchor] = createSignal<HTMLElement>();
  let focusedBefore: Element | null = null;

  function close(): void {
    const back =
      focusedBefore instanceof HTMLElement && focusedBefore !== document.body ? focusedBefore : anchor();
    setAnchor(undefined);
    back?.focus();
  }

  return (
    <>
      <button
        ref={props.ref}
        type="button"
        class={props.class}
        title={props.label}
        aria-label={props.label}
        aria-haspopup="menu"
        aria-expanded={Boolean(anchor())}
        disabled={props.disabled}
        onClick={({ currentTarget }) => {
          if (anchor()) return close();
          focusedBefore = document.activeElement;
          setAnchor(currentTarget);
        }}
      >
        {props.children}
      </button>
      <Show when={anchor()} keyed>
        {(button) => (
          <Popup
            label={props.label}
            heading={props.heading}
            items={props.items}
            anchor={button}
            close={close}
          />
        )}
      </Show>
    </>
  );
}

function Popup(
  props: Pick<MenuProps, 'label' | 'heading' | 'items'> & { anchor: HTMLElement; close(): void },
): JSX.Element {
  // The items are read once, so that nothing moves under the pointer while the menu is open.
  const items = props.items;
  let popup!: HTMLDivElement;
  const buttons = (): HTMLButtonElement[] => [...popup.querySelectorAll('button')];

  function place(): void {
    const { left, top, bottom } = props.anchor.getBoundingClientRect();
    const below = bottom + popup.offsetHeight + margin < innerHeight || top < innerHeight / 2;
    popup.style.left = `${Math.max(margin, Math.min(left, innerWidth - popup.offsetWidth - margin))}px`;
    const wanted = below ? bottom + 2 : top - popup.offsetHeight - 2;
    popup.style.top = `${Math.max(margin, Math.min(wanted, innerHeight - popup.offsetHeight - margin))}px`;
  }

  function onKeyDown(event: KeyboardEvent): void {
    const all = buttons();
    const at = all.indexOf(document.activeElement as HTMLButtonElement);
    const target = { ArrowDown: (at + 1) % all.length, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
    event.stopPropagation();
    if (target !== undefined) all.at(target)?.focus();
    else if (event.key === 'Escape' || event.key === 'Tab') props.close();
    else return;
    event.preventDefault();
  }

  const listening = new AbortController();
  onCleanup(() => listening.abort());
  onMount(() => {
    place();
    buttons()[
      Math.max(
        0,
        items.findIndex(({ checked }) => checked),
      )
    ]?.focus();
    const isOutside = (target: Node): boolean => !popup.contains(target) && !props.anchor.contains(target);
    addEventListener('pointerdown', ({ target }) => isOutside(target as Node) && props.close(), listening);
    addEventListener('resize', place, listening);
  });

  return (
    <div ref={popup} class="menu" role="menu" aria-label={props.label} on:keydown={onKeyDown}>
      <Show when={props.heading}>
        <p class="truncated">{props.heading}</p>
      </Show>
      <For each={items}>
        {({ label, icon, keys, checked, run }) => (
          <button
            type="button"
            {...(checked === undefined
              ? { role: 'menuitem' }
              : { role: 'menuitemradio', 'aria-checked': checked })}
            tabIndex={-1}
            onPointerMove={({ currentTarget }) => currentTarget.focus()}
            onClick={() => {
              props.close();
              run();
            }}
          >
            <Show when={checked ? 'check' : icon} fallback={<span class="icon" />}>
              {(name) => <Icon name={name()} />}
            </Show>
            <span class="truncated">{label}</span>
            <Show when={keys}>
              <kbd>{keys}</kbd>
            </Show>
          </button>
        )}
      </For>
    </div>
  );
}
