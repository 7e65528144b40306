import { isResult } from '#core/documents/results.ts';
import type { Hit } from '#core/entries.ts';
import type { MenuItem } from '../components/menu.tsx';
import type { Hub } from '../connection/hub.ts';

export type DialogRequest = { kind: 'forget' | 'edit' | 'tags'; hit: Hit } | { kind: 'snippet'; hit?: Hit };

/** What quick paste adds to a list: pasting comes first there, and ends it. */
export interface PopupControl {
  /** Closes quick paste once the task has succeeded. */
  closeAfter(task: Promise<unknown>): Promise<void>;
}

export interface CommandContext {
  hub: Hub;
  popup?: PopupControl;
  openDialog(request: DialogRequest | undefined): void;
  toggleMark(hit: Hit): void;
  unmarkAll(): void;
}

/** Runs a call that copies, pastes or queues. Quick paste then closes, and the window can confirm it. */
export async function deliver(
  { hub, popup }: CommandContext,
  call: Promise<unknown>,
  done?: [title: string, message: string],
): Promise<void> {
  await (popup ? popup.closeAfter(call) : call);
  if (done) hub.showNotice({ level: 'info', title: done[0], message: done[1] });
}

/** Lists the commands for an entry, with their shortcuts. */
export function entryCommands(context: CommandContext, hit: Hit): MenuItem[] {
  const { hub, popup, openDialog } = context;
  const { id, title, kind, pinned, type } = hit;
  const isSnippet = hit.name !== undefined;
  const copy = (): unknown =>
    deliver(context, hub.call('entry.copy', { id }), ['Copied', title]).catch(
      hub.notifyFailure('Not copied'),
    );
  const paste = (plain: boolean) => () =>
    deliver(context, hub.call('entry.paste', { id, plain })).catch(hub.notifyFailure('Not pasted'));
  const first: MenuItem[] = popup
    ? [
        { label: 'Paste', icon: 'paste', keys: 'Enter', run: paste(false) },
        { label: 'Paste as plain text', icon: 'plain', keys: 'Shift+Enter', run: paste(true) },
        { label: 'Copy', icon: 'copy', keys: 'Ctrl+Enter', run: copy },
      ]
    : [
        { label: 'Copy', icon: 'copy', keys: 'Enter', run: copy },
        { label: 'Paste into the previous app', icon: 'paste', keys: 'Shift+Enter', run: paste(false) },
        { label: 'Paste as plain text', icon: 'plain', keys: 'Ctrl+Shift+Enter', run: paste(true) },
      ];
  const commands: (MenuItem | false)[] = [
    ...first,
    type !== 'files' && {
      label: 'Edit a copy…',
      icon: 'edit',
      keys: 'F2',
      run: () => openDialog({ kind: 'edit', hit }),
    },
    { label: 'Select with others', icon: 'check', keys: 'Ctrl+M', run: () => context.toggleMark(hit) },
    kind === 'history' && {
      label: 'Save',
      icon: 'save',
      keys: 'Ctrl+S',
      run: () => hub.call('entry.save', { id }).catch(hub.notifyFailure('Not saved')),
    },
    kind === 'history' &&
      !isSnippet && {
        label: pinned ? 'Unpin' : 'Pin',
        icon: pinned ? 'unpin' : 'pin',
        keys: 'Ctrl+P',
        run: () => hub.call('entry.pin', { id, pinned: !pinned }).catch(hub.notifyFailure('Not pinned')),
      },
    { label: 'Tags…', icon: 'tag', keys: 'Ctrl+L', run: () => openDialog({ kind: 'tags', hit }) },
    type !== 'files' && {
      label: isSnippet ? 'Change the snippet…' : 'Make a snippet…',
      icon: 'snippet',
      run: () => openDialog({ kind: 'snippet', hit }),
    },
    ...(popup ? [] : openingCommands(hub, hit)),
    { label: 'Forget…', icon: 'forget', keys: 'Ctrl+D', run: () => openDialog({ kind: 'forget', hit }) },
  ];
  return commands.filter((command) => command !== false);
}

function openingCommands(hub: Hub, hit: Hit): (MenuItem | false)[] {
  const { id, title, kind, files, type, source } = hit;
  const open = (what: 'file' | 'folder' | 'source') => () =>
    hub.call('entry.open', { id, what }).catch(hub.notifyFailure('Not opened'));
  const hasFile = files.length > 0 || type === 'files';
  return [
    isResult(hit) && {
      label: 'View the result',
      icon: 'extract',
      keys: 'Ctrl+E',
      run: () => hub.showSurface({ name: 'result', id, title }),
    },
    hasFile && { label: 'Open', icon: 'open', keys: 'Ctrl+O', run: open('file') },
    hasFile && { label: 'Reveal in its folder', icon: 'folder_open', keys: 'Ctrl+R', run: open('folder') },
    source.path !== '' && { label: 'Go to the source', icon: 'link', keys: 'Ctrl+G', run: open('source') },
    kind === 'saved' && {
      label: 'Export provenance',
      icon: 'certificate',
      run: () => hub.run('export-provenance', { id }),
    },
  ];
}

/** Lists the commands for the marked entries. `current` is the one that the keys are on. */
export function markedCommands(context: CommandContext, ids: string[], current: Hit | undefined): MenuItem[] {
  const { hub, popup, unmarkAll } = context;
  const count = ids.length;
  const run = (failure: string, call: () => Promise<unknown>, done?: [string, string]) => () =>
    deliver(context, call(), done).then(unmarkAll, hub.notifyFailure(failure));
  const copy = {
    label: `Copy ${count} joined`,
    icon: 'copy',
    run: run('Not copied', () => hub.call('entry.join', { ids }), [
      'Copied',
      `The texts of ${count} entries, joined.`,
    ]),
  } as const;
  const paste = {
    label: `Paste ${count} joined`,
    icon: 'paste',
    run: run('Not pasted', () => hub.call('entry.join', { ids, paste: true })),
  } as const;
  async function queue(): Promise<void> {
    await hub.call('queue.set', { ids });
    if (popup) await hub.call('queue.next', {});
  }
  const isMarked = current !== undefined && ids.includes(current.id);
  const commands: (MenuItem | undefined)[] = [
    { ...(popup ? paste : copy), keys: 'Enter' },
    popup ? { ...copy, keys: 'Ctrl+Enter' } : { ...paste, keys: 'Shift+Enter' },
    {
      label: popup ? 'Paste the first, and queue the rest' : 'Queue for pasting',
      icon: 'queue',
      keys: 'Ctrl+U',
      run: run('Not queued', queue),
    },
    current && {
      label: isMarked ? 'Leave this one out' : 'Select this one too',
      icon: 'check',
      keys: 'Ctrl+M',
      run: () => context.toggleMark(current),
    },
    { label: 'Select none', icon: 'dismiss', run: unmarkAll },
  ];
  return commands.filter((command) => command !== undefined);
}
