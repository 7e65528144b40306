import { actionMenuItems } from '#core/actions.ts';
import { fuzzyScore } from '#core/search/fuzzy.ts';
import type { IconName } from '../components/icon.tsx';
import type { Frame } from '../frame/frame.ts';
import { settingsPages } from '../settings/pages.ts';
import type { CommandContext } from './entry-commands.ts';

export interface Command {
  id: string;
  title: string;
  icon: IconName;
  keys?: string;
  /** It stops recording or ends work. */
  stops?: boolean;
  run(): unknown;
}

const maxRecent = 12;

function allCommands({ hub, openDialog }: CommandContext, frame: Frame): Command[] {
  const { paused = false, spaces = [], collection, pasteQueue, jobs = [] } = hub.state() ?? {};
  const applies: Record<string, boolean> = {
    'paste-next': Boolean(pasteQueue),
    'save-collection': Boolean(collection),
    'discard-collection': Boolean(collection),
    'cancel-extraction': jobs.some(({ status }) => status === 'running'),
  };
  const actions = actionMenuItems(paused)
    .filter(({ action }) => !action.unlisted && applies[action.verb] !== false)
    .map(({ key, title, action: { verb, icon, method, stops }, args }) => {
      const run = (): Promise<unknown> => hub.run(verb, args);
      return {
        id: key,
        title,
        icon,
        keys: hub.hotkey(verb),
        stops: stops && !(verb === 'toggle-pause' && paused),
        run: method.startsWith('extract.snip') ? () => frame.whileHidden(run) : run,
      };
    });
  const switches = spaces
    .filter(({ active }) => !active)
    .map(
      ({ id, name }): Command => ({
        id: `space ${id}`,
        title: `Switch to ${name}`,
        icon: 'folder',
        run: () => hub.run('set-active-smrtspace', { id }),
      }),
    );
  const pages = settingsPages
    .filter(({ page }) => !/^(?:extract|chat|providers)/.test(page))
    .map(
      ({ page, title, icon }): Command => ({
        id: `page ${page}`,
        title: `${title} settings`,
        icon,
        run: () => hub.showSurface({ name: 'settings', page }),
      }),
    );
  const newSnippet: Command = {
    id: 'new snippet',
    title: 'New snippet…',
    icon: 'snippet',
    run: () => openDialog({ kind: 'snippet' }),
  };
  return [...actions, newSnippet, ...switches, ...pages];
}

/** Finds the commands that match the words, recent ones first. An empty query matches all. */
export function findCommands(context: CommandContext, frame: Frame, words: string): Command[] {
  const { recentActions } = frame.preferences;
  const age = (id: string): number => (recentActions.includes(id) ? recentActions.indexOf(id) : maxRecent);
  return allCommands(context, frame)
    .map((command) => ({ command, score: words ? fuzzyScore(words, command.title) : 1 }))
    .filter(({ score }) => score > 0)
    .sort((a, b) => age(a.command.id) - age(b.command.id) || b.score - a.score)
    .map(({ command }) => command);
}

export function runCommand(frame: Frame, { id, run }: Command): void {
  const others = frame.preferences.recentActions.filter((other) => other !== id);
  void frame.change({ recentActions: [id, ...others].slice(0, maxRecent) });
  run();
}
