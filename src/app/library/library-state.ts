import { type Accessor, batch, createMemo, createSignal } from 'solid-js';
import type { Hit } from '#core/entries.ts';
import type { MenuItem } from '../components/menu.tsx';
import type { Hub } from '../connection/hub.ts';
import type { Frame } from '../frame/frame.ts';
import { type Command, findCommands, runCommand } from './commands.ts';
import { entryCommands } from './entry-commands.ts';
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
  forgetting: Accessor<Hit | undefined>;
  setForgetting(hit: Hit | undefined): void;
}

const maxCommandsAboveHits = 3;

export function createLibraryState(hub: Hub, frame: Frame): LibraryState {
  const [text, setText] = createSignal('');
  const [filter, setFilter] = createSignal('');
  // The selection is kept by id, so that a new copy at the top does not move it to another entry.
  const [chosenId, choose] = createSignal<string>();
  const [forgetting, setForgetting] = createSignal<Hit>();
  const actionsOnly = (): boolean => /^>(?:$| ?\p{L})|^> $/u.test(text());
  const search = createSearch(
    hub,
    createMemo(() => `${text()} ${filter()}`.trim()),
  );

  const actions = createMemo(() => {
    const words = text().trim();
    if (actionsOnly()) return findCommands(hub, frame, words.slice(1).trim());
    return words.length < 2 || filter() ? [] : findCommands(hub, frame, words).slice(0, maxCommandsAboveHits);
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
    select: (index) => choose(rows()[Math.max(0, Math.min(index, rows().length - 1))]?.id),
    commands() {
      const row = rows()[selected()];
      if (!row || !isCommand(row)) return row ? entryCommands(hub, row, setForgetting) : [];
      const run = (): void => {
        type('');
        runCommand(frame, row);
      };
      return [{ label: 'Run', icon: row.icon, keys: 'Enter', run }];
    },
    forgetting,
    setForgetting,
  };
}
