import { type ChildProcess, spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { HotkeyState } from '#core/protocol/state.ts';
import { entryPoint } from '../../../base/installation.ts';
import type { Desktop } from '../desktop.ts';
import { hotkeyCodes } from './keys.ts';

/** Each set of hotkeys runs in a child process. Ending that process unregisters them. */
export function createHotkeys(onPress: () => void): Desktop['registerHotkeys'] {
  let running: { child: ChildProcess; ended: Promise<unknown> } | undefined;

  return async (hotkeys) => {
    running?.child.kill('SIGKILL');
    await running?.ended;
    if (hotkeys.length === 0) return [];
    const codes = JSON.stringify(hotkeys.map(({ binding }) => hotkeyCodes(binding)));
    const child = spawn(process.execPath, [entryPoint('macos-hotkeys'), codes], {
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    const ended = new Promise((resolve) => child.on('close', resolve).on('error', resolve));
    running = { child, ended };
    const outcomes = Promise.withResolvers<HotkeyState['status'][]>();
    createInterface(child.stdout).on('line', (line) => {
      if (line.startsWith('[')) return outcomes.resolve(JSON.parse(line));
      onPress();
      hotkeys[Number(line)]?.pressed();
    });
    void ended.then(() => {
      outcomes.resolve(hotkeys.map(() => 'unavailable'));
      if (!child.killed) for (const { changed } of hotkeys) changed('unavailable');
    });
    return outcomes.promise;
  };
}
