import { window as nativeWindow } from '@neutralinojs/lib';

const edits = { Undo: 'z', Cut: 'x', Copy: 'c', Paste: 'v', 'Select All': 'a' };

/**
 * Adds an Edit menu on macOS, where editing shortcuts work only through the menu bar, which Neutralino leaves
 * empty.
 */
export function addEditMenu(): void {
  if (window.NL_OS !== 'Darwin') return;
  const menuItems = Object.entries(edits).map(([text, shortcut]) => {
    const action = `${text.toLowerCase().replace(' all', 'All')}:`;
    return { id: action, text, action, shortcut };
  });
  const hide = { id: 'hide', text: 'Hide SmrtHub', action: 'hide:', shortcut: 'h' };
  void nativeWindow.setMainMenu([
    { id: 'app', text: 'SmrtHub', menuItems: [hide] },
    { id: 'edit', text: 'Edit', menuItems },
  ]);
}
