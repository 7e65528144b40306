import { type Accessor, batch, createMemo, createSignal } from 'solid-js';
import type { Hit } from '#core/entries.ts';
import type { MenuItem } from '../components/menu.tsx';
import type { Hub } from '../connection/hub.ts';
import type { Frame } from '../frame/frame.ts';
import { type Command, findCommands, runCommand } from './commands.ts';
import {
  type CommandContext,
  type DialogRequest,
  entryCommands,
  markedCommands,
  type PopupControl,
} from './entry-commands.ts';
import { createSearch, type Search } from './search.ts';

export type Row = Command | Hit;

export const isCommand = (row: Row): row is Command => 'run' in row;

/** The state shared by the search box and the library under it. */
export interface LibraryState extends Search {
  text: Accessor<string>;
  type(text: string): void;
  /** The query text of the selected filter chip. */
  filter: Accessor<string>;
  setFilter(filter: string): void;
  rows: Accessor<Row[]>;
  selected: Accessor<number>;
  select(index: number): void;
  /** The commands for the selected row. Enter runs the first. */
  commands: Accessor<MenuItem[]>;
  /** Runs the command that has these keys, if one has. */
  run(keys: string): void;
  /** The ids of the entries that are selected together, in the order of selecting. */
  marked: Accessor<string[]>;
  toggleMark(hit: Hit): void;
  unmarkAll(): void;
  /** Moves the selection, and marks the rows on the way, or unmarks them when it goes back. */
  extendTo(index: number): void;
  dialog: Accessor<DialogRequest | undefined>;
  context: CommandContext;
  /** The ids of the elements that refer to each other. */
  ids: { box: string; list: string; row(index: number): string };
}

const maxCommandsAboveHits = 3;

/** With `popup`, it is the state of quick paste, which lists no actions. */
export function createLibraryState(hub: Hub, frame: Frame, popup?: PopupControl): LibraryState {
  const [text, setText] = createSignal('');
  const [filter, setFilter] = createSignal('');
  // The selection is kept by id, so that a new copy at the top does not move it to another entry.
  const [chosenId, choose] = createSignal<string>();
  const [dialog, openDialog] = createSignal<DialogRequest>();
  const [marked, setMarked] = createSignal<string[]>([]);
  const unmarkAll = (): void => void setMarked([]);
  const toggleMark = ({ id }: Hit): void =>
    void setMarked((ids) => (ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id]));
  const context: CommandContext = { hub, popup, openDialog, toggleMark, unmarkAll };
  const prefix = popup ? 'quick-' : '';
  const actionsOnly = (): boolean => /^>(?:$| ?\p{L})|^> $/u.test(text());
  const search = createSearch(
    hub,
    createMemo(() => `${text()} ${filter()}`.trim()),
  );

  const actions = createMemo(() => {
    const words = text().trim();
    if (popup) return [];
    if (actionsOnly()) return findCommands(context, frame, words.slice(1).trim());
    return words.length < 2 || filter()
      ? []
      : findCommands(context, frame, words).slice(0, maxCommandsAboveHits);
  });
  // If no action matches, entries are shown, because a quoted e-mail also starts with ">".
  const hits = (): Hit[] => (actionsOnly() && actions().length > 0 ? [] : (search.results()?.hits ?? []));
  // An action that stops something comes after the first entry, so that searching for "exit" cannot quit.
  const leading = createMemo(() => actions().filter(({ stops }) => !stops || hits().length === 0));
  const rows = createMemo((): Row[] => [
    ...leading(),
    ...hits().slice(0, 1),
    ...actions().filter((action) => !leading().includes(action)),
    ...hits().slice(1),
  ]);

  const selected = createMemo(() => {
    const chosen = chosenId() ? rows().findIndex(({ id }) => id === chosenId()) : -1;
    if (chosen >= 0) return chosen;
    // An action is selected instead of the first hit only when the text starts its title.
    const typed = text().trim().toLowerCase();
    const named =
      typed.length < 3 ? -1 : leading().findIndex(({ title }) => title.toLowerCase().startsWith(typed));
    return named >= 0 ? named : hits().length > 0 ? leading().length : 0;
  });

  function type(typed: string): void {
    batch(() => {
      choose(undefined);
      setText(typed);
    });
  }

  const select = (index: number): void =>
    void choose(rows()[Math.max(0, Math.min(index, rows().length - 1))]?.id);

  function commands(): MenuItem[] {
    const row = rows()[selected()];
    if (row && isCommand(row)) {
      const run = (): void => {
        type('');
        runCommand(frame, row);
      };
      return [{ label: 'Run', icon: row.icon, keys: 'Enter', run }];
    }
    if (marked().length > 1) return markedCommands(context, marked(), row);
    return row ? entryCommands(context, row) : [];
  }

  return {
    ...search,
    text,
    type,
    filter,
    setFilter: (chosen) =>
      batch(() => {
        choose(undefined);
        setFilter(chosen);
      }),
    rows,
    selected,
    select,
    commands,
    run: (keys) =>
      void commands()
        .find((command) => command.keys === keys)
        ?.run(),
    marked,
    toggleMark,
    unmarkAll,
    extendTo(index) {
      const from = selected();
      select(index);
      const passed = rows().slice(Math.min(from, selected()), Math.max(from, selected()) + 1);
      const ids = (from < selected() ? passed : passed.reverse())
        .filter((row) => !isCommand(row))
        .map(({ id }) => id);
      const goesBack = ids.length > 1 && marked().at(-1) === ids[0] && marked().at(-2) === ids[1];
      setMarked(
        goesBack
          ? marked().filter((id) => id === ids.at(-1) || !ids.includes(id))
          : [...new Set([...marked(), ...ids])],
      );
    },
    dialog,
    context,
    ids: { box: `${prefix}search`, list: `${prefix}hits`, row: (index) => `${prefix}row-${index}` },
  };
}
