import { isResult } from '#core/documents/results.ts';
import type { Hit } from '#core/entries.ts';
import type { MenuItem } from '../components/menu.tsx';
import type { Hub } from '../connection/hub.ts';

/** Lists the commands for an entry, with their shortcuts. */
export function entryCommands(hub: Hub, hit: Hit, askToForget: (hit: Hit) => void): MenuItem[] {
  const { id, title, kind, pinned, files, type, source } = hit;
  const confirmWith = (heading: string) => (): void =>
    hub.showNotice({ level: 'info', title: heading, message: title });
  const paste = (plain: boolean) => () =>
    hub.call('entry.paste', { id, plain }).catch(hub.notifyFailure('Not pasted'));
  const open = (what: 'file' | 'folder' | 'source') => () =>
    hub.call('entry.open', { id, what }).catch(hub.notifyFailure('Not opened'));
  const hasFile = files.length > 0 || type === 'files';
  const commands: (MenuItem | false)[] = [
    {
      label: 'Copy',
      icon: 'copy',
      keys: 'Enter',
      run: () => hub.call('entry.copy', { id }).then(confirmWith('Copied'), hub.notifyFailure('Not copied')),
    },
    { label: 'Paste into the previous app', icon: 'paste', keys: 'Shift+Enter', run: paste(false) },
    { label: 'Paste as plain text', icon: 'plain', keys: 'Ctrl+Shift+Enter', run: paste(true) },
    kind === 'history' && {
      label: 'Save',
      icon: 'save',
      keys: 'Ctrl+S',
      run: () => hub.call('entry.save', { id }).catch(hub.notifyFailure('Not saved')),
    },
    kind === 'history' && {
      label: pinned ? 'Unpin' : 'Pin',
      icon: pinned ? 'unpin' : 'pin',
      keys: 'Ctrl+P',
      run: () => hub.call('entry.pin', { id, pinned: !pinned }).catch(hub.notifyFailure('Not pinned')),
    },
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
    { label: 'Forget…', icon: 'forget', keys: 'Ctrl+D', run: () => askToForget(hit) },
  ];
  return commands.filter((command) => command !== false);
}
