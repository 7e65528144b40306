import { createSignal, type JSX, Match, onCleanup, onMount, Show, Switch } from 'solid-js';
import type { Notice } from '#core/protocol/state.ts';
import { maxQueryLength } from '#core/search/query.ts';
import { chordOf } from '../components/chord.ts';
import { Empty } from '../components/empty.tsx';
import { Icon } from '../components/icon.tsx';
import { Menu } from '../components/menu.tsx';
import type { Hub } from '../connection/hub.ts';
import type { Frame } from '../frame/frame.ts';
import { EntryDialog } from '../library/entry-dialog.tsx';
import { isCommandKey, isMove, moveSelection } from '../library/keys.ts';
import { createLibraryState } from '../library/library-state.ts';
import { List } from '../library/list.tsx';
import './quick-paste.css';

const rowHeight = 40;
// Pressing the hotkey again takes the focus away for a moment.
const blurGraceMs = 200;

/** The compact list that stands in for the whole window until something is pasted. */
export function QuickPaste(props: { hub: Hub; frame: Frame }): JSX.Element {
  const { frame } = props;
  const [problem, setProblem] = createSignal('');
  // The window's own notices are out of sight.
  const showNotice = (notice?: Notice): void =>
    void setProblem(notice && notice.level !== 'info' ? `${notice.title}. ${notice.message}` : '');
  let running = 0;
  const hub: Hub = {
    ...props.hub,
    showNotice,
    notifyFailure:
      (title) =>
      ({ message }) =>
        showNotice({ level: 'error', title, message }),
  };
  const library = createLibraryState(hub, frame, {
    async closeAfter(task) {
      running++;
      await task.finally(() => running--);
      frame.popDown();
    },
  });
  let dialog!: HTMLDialogElement;
  let more: HTMLButtonElement | undefined;

  onMount(() => dialog.showModal());
  const focusedBefore = document.activeElement as HTMLElement | null;
  onCleanup(() => {
    dialog.close();
    // The window can take the focus only once it is uncovered.
    queueMicrotask(() => focusedBefore?.focus({ preventScroll: true }));
  });
  const listening = new AbortController();
  onCleanup(() => listening.abort());
  function closeIfLeft(): void {
    if (!listening.signal.aborted && !document.hasFocus() && running === 0 && !library.dialog())
      frame.popDown();
  }
  addEventListener(
    'blur',
    () => void frame.settled().then(() => setTimeout(closeIfLeft, blurGraceMs)),
    listening,
  );

  async function onKeyDown(event: KeyboardEvent): Promise<void> {
    const chord = chordOf(event);
    const [, shift, digit] = /^(Shift\+)?Alt\+([1-9])$/.exec(chord) ?? [];
    if (event.isComposing || library.dialog()) return;
    const isOnButton = event.target instanceof HTMLButtonElement && chord === 'Enter';
    if (isOnButton || !(digit || chord === 'Escape' || isMove(chord) || isCommandKey(chord))) return;
    event.preventDefault();
    if (chord === 'Escape') return frame.popDown();
    // A key pressed right after the hotkey or after typing must act on the results of the final query.
    await library.settled();
    if (moveSelection(library, chord) || event.repeat || running > 0) return;
    if (chord === 'Ctrl+K') return more?.click();
    if (digit && Number(digit) > library.rows().length) return;
    if (digit) {
      library.unmarkAll();
      library.select(Number(digit) - 1);
    }
    const keys = digit ? `${shift ?? ''}Enter` : chord.replace('Ctrl+Shift+Enter', 'Shift+Enter');
    library.run(keys);
  }

  return (
    <dialog
      ref={dialog}
      class="quick-paste"
      aria-label="Quick paste"
      onKeyDown={onKeyDown}
      onCancel={frame.popDown}
    >
      <label class="search">
        <Icon name="search" />
        <input
          id={library.ids.box}
          type="text"
          role="combobox"
          aria-label="Find and paste"
          aria-controls={library.rows().length > 0 ? library.ids.list : undefined}
          aria-expanded={library.rows().length > 0}
          aria-activedescendant={library.rows().length > 0 ? library.ids.row(library.selected()) : undefined}
          placeholder="Find and paste"
          maxLength={maxQueryLength}
          spellcheck={false}
          autocomplete="off"
          onInput={({ currentTarget }) => {
            setProblem('');
            library.type(currentTarget.value);
          }}
        />
      </label>
      <div class="panes">
        <Switch>
          <Match when={library.rows().length > 0}>
            <List hub={hub} library={library} rowHeight={rowHeight} numbered />
          </Match>
          <Match when={library.results()}>
            {(results) => (
              <Empty icon="search" title={results().query ? 'Nothing matches' : 'Nothing here yet'}>
                {results().error ??
                  (results().query ? 'Try fewer words, or part of one.' : 'What you copy is listed here.')}
              </Empty>
            )}
          </Match>
        </Switch>
      </div>
      <p class="error-text" role="alert">
        {problem()}
      </p>
      <footer>
        <Show when={library.commands()[0]}>
          {(first) => (
            <>
              <button type="button" onClick={() => first().run()}>
                {first().label} <kbd>Enter</kbd>
              </button>
              <Menu ref={more} label="More Ctrl+K" items={library.commands()}>
                More <kbd>Ctrl+K</kbd>
              </Menu>
            </>
          )}
        </Show>
      </footer>
      <EntryDialog hub={hub} library={library} />
    </dialog>
  );
}
