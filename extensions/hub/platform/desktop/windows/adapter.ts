import { setEnvironmentData } from 'node:worker_threads';
import { cancelled, HubError } from '#core/errors.ts';
import { formatBinding } from '#core/settings/binding.ts';
import { entryPoint } from '../../../base/installation.ts';
import { createCopyGrace } from '../copy-grace.ts';
import type { Desktop, Hotkey } from '../desktop.ts';
import { createClipboardAdapter } from '../native/clipboard-adapter.ts';
import type { NativeClipboard } from '../native/native-clipboard.ts';
import { startThread } from '../native/thread.ts';
import { pickHeading } from '../picking.ts';
import { windowsCodec } from './formats/codec.ts';
import { hotkeyCodes } from './formats/keys.ts';
import {
  activate,
  keepOwnWindowOnTop,
  ownWindow,
  pasteIntoPrevious,
  pointerPosition,
  previousWindow,
} from './native/focus.ts';
import { typesCharacter } from './native/layouts.ts';
import { messages, postMessage } from './native/libraries.ts';
import type { MessageApi, MessageEvent } from './native/message-thread.ts';
import { createNotifier } from './native/notifier.ts';
import { foregroundResponsive } from './native/programs.ts';
import { runShellJob } from './shell/client.ts';
import { snip, snipCheck } from './snip.ts';
import { appLink, jumpTasks } from './taskbar.ts';

// Reading waits this long, because OLE programs reopen the clipboard right after a copy, and fail if we have
// it open.
const settleMs = 30;

export async function connectWindows(onLost: () => void): Promise<Desktop> {
  const loop = await startThread<MessageApi, MessageEvent>(entryPoint('windows-messages'), onLost);
  const { window } = loop.readyEvent as { window: bigint };
  // Exit waits for every thread, and the message thread blocks until it receives a message.
  const endLoop = (): void => postMessage(window, messages.quit, 0, 0);
  process.once('exit', endLoop);
  setEnvironmentData('window', window as never);
  const nativeClipboard = await startThread<NativeClipboard, 'ready'>(
    entryPoint('windows-clipboard'),
    onLost,
  );

  const grace = createCopyGrace();
  const codec = windowsCodec((picture) => runShellJob('drawPicture', [picture]));
  const { checkForChange, readerOf, ...clipboard } = createClipboardAdapter(nativeClipboard, codec, grace);
  const notifier = createNotifier(window);
  const settling = setTimeout(checkForChange, settleMs);
  let hotkeys: Hotkey[] = [];

  loop.onEvent((event) => {
    if (event === 'clipboard') settling.refresh();
    else if ('hotkey' in event) {
      grace.hotkeyPressed(foregroundResponsive);
      hotkeys[event.hotkey]?.pressed();
    }
  });

  return {
    ...clipboard,
    registerHotkeys(wanted) {
      hotkeys = wanted;
      const outcomes = loop.call(
        'registerHotkeys',
        wanted.map(({ binding }) => hotkeyCodes(binding)),
      );
      postMessage(window, messages.wake, 0, 0);
      return outcomes;
    },
    bindingCheck(shortcuts) {
      const typing = shortcuts
        .map(({ binding }) => binding)
        .filter(typesCharacter)
        .map(formatBinding);
      if (typing.length === 0) return undefined;
      return {
        name: 'bindings',
        status: 'warning',
        detail: `Your keyboard types a character with ${typing.join(' and ')}, and the hotkey takes it away in every app.`,
        fix: 'Choose other keys in Settings, Hotkeys.',
      };
    },
    snip: (signal) => snip(() => nativeClipboard.call('list'), readerOf, signal),
    async pick(kind, signal, heading = pickHeading(kind)) {
      const paths = await runShellJob('pick', [kind, heading], signal);
      if (paths.length === 0) throw cancelled();
      return paths;
    },
    async choose(question, choices, signal) {
      const choice = await runShellJob('choose', [question, choices], signal);
      if (choice < 0) throw cancelled();
      return choice;
    },
    notify: notifier.notify,
    async open(target) {
      if (!(await runShellJob('open', [target])))
        throw new HubError('no_desktop', 'No program opens this. Choose one in Settings, Default apps.');
    },
    hasTray: async () => true,
    raiseWindow: async () => activate(ownWindow()),
    // The window calls this once as it opens, so the taskbar is set up here. Failures are ignored: Wine has
    // no taskbar.
    async placeWindow() {
      void Promise.allSettled([
        runShellJob('claimWindow', [appLink()]),
        runShellJob('setJumpList', [jumpTasks()]),
      ]);
      return 'unsupported';
    },
    keepWindowOnTop: async (onTop) => keepOwnWindowOnTop(onTop),
    previousWindow,
    pasteIntoPrevious,
    pointerPosition,
    checks: () => [
      { name: 'clipboard', status: 'ok', detail: 'Windows, watched through a clipboard listener.' },
      snipCheck(),
    ],
    close() {
      clearTimeout(settling);
      notifier.close();
      endLoop();
      nativeClipboard.stop();
    },
  };
}
