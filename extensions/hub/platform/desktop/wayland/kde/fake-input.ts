// KWin's fake-input protocol. KWin offers it only to a program whose desktop entry asks for it.
import { mkdirSync, realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { HubError } from '#core/errors.ts';
import { folderFrom } from '../../../../base/paths.ts';
import { findProgram, outputOf } from '../../../../base/process/programs.ts';
import { permissionEntry } from '../../../integration/desktop-entry.ts';
import { notPasted } from '../../failures.ts';
import { connectCompositor } from '../protocol/connection.ts';
import { encodeMessage } from '../protocol/wire.ts';

export const fakeInput = 'org_kde_kwin_fake_input';
const [version, authenticate, keyboardKey] = [4, 0, 10];
const noticeMs = 10_000;

export async function pressKeys(keys: number[]): Promise<void> {
  // KWin decides once for each connection, so a permission that was just given needs a new one.
  const connection = await connectCompositor(() => {});
  try {
    if (!connection.has(fakeInput))
      throw notPasted('KWin does not let SmrtHub press keys yet. Allow it in Settings, Status.');
    const input = connection.bind(fakeInput, version);
    connection.send([
      encodeMessage(input, authenticate, 'SmrtHub', 'Pasting an entry'),
      ...keys.map((key) => encodeMessage(input, keyboardKey, key, 1)),
      ...keys.toReversed().map((key) => encodeMessage(input, keyboardKey, key, 0)),
    ]);
    await connection.roundTrip();
  } finally {
    connection.close();
  }
}

export async function allowKeys(): Promise<void> {
  const folder = join(folderFrom(process.env, 'XDG_DATA_HOME', '.local', 'share'), 'applications');
  mkdirSync(folder, { recursive: true });
  const entry = permissionEntry(realpathSync(process.execPath), `X-KDE-Wayland-Interfaces=${fakeInput}`);
  writeFileSync(join(folder, 'app.smrthub.paste.desktop'), entry);
  // KWin reads desktop entries from a cache.
  const rebuild = ['kbuildsycoca6', 'kbuildsycoca5'].find(findProgram);
  if (rebuild) await outputOf(rebuild, []).catch(() => {});
  for (const deadline = performance.now() + noticeMs; performance.now() < deadline; await sleep(250)) {
    const connection = await connectCompositor(() => {});
    connection.close();
    if (connection.has(fakeInput)) return;
  }
  throw new HubError('no_desktop', 'KWin has not noticed the permission. Log out and in again.');
}
