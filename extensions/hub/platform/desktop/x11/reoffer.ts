// Recognises a clipboard keeper, which offers a copy again when its app exits. No content is read for this.
import type { Reoffer } from '#core/clips/offer.ts';
import { ageOfProcess } from '../linux/processes.ts';
import { type Connection, request, wordsOf } from './connection.ts';
import { focusedWindow, isSameClient, processOf } from './owner-identity.ts';

/** What is known of the ownership before this one. */
export interface Predecessor {
  /** Undefined if its formats were never listed, as in a pause. */
  targets?: string[];
  /** When its owner exited, by `performance.now`. */
  exitedAt?: number;
}

// Some keepers poll, and so take over only after a while.
const takeoverMs = 5000;

/** Asks the server about the owner at once, and returns the function that judges the owner's formats. */
export async function judgeOwner(
  x: Connection,
  owner: number,
  previous: Predecessor,
): Promise<(targets: string[]) => Reoffer | undefined> {
  const managerSelection = await x.atom('CLIPBOARD_MANAGER');
  const [manager, check, isHeir] = await Promise.all([
    request<number>((done) => x.client.GetSelectionOwner(managerSelection, done)),
    x.property(x.root, '_NET_SUPPORTING_WM_CHECK'),
    tookOverFromBackground(x, owner, previous),
  ]);
  const [windowManager = 0] = wordsOf(check?.data);
  return (targets) => {
    // A compositor owns the clipboard for every Wayland app too, so only the formats tell its own offer apart.
    if (isSameClient(x, owner, windowManager))
      return isKeptByMutter(targets, previous.targets) ? 'possible' : undefined;
    if (isSameClient(x, owner, manager)) return 'likely';
    return isHeir ? 'possible' : undefined;
  };
}

/** Mutter keeps one format of a copy: its text, or else its picture. */
function isKeptByMutter(targets: string[], before: string[] | undefined): boolean {
  const [kept, ...others] = targets.filter((target) => target.includes('/'));
  if (!kept || others.length > 0) return false;
  return kept.startsWith('image/') ? (before?.includes(kept) ?? true) : kept.startsWith('text/plain');
}

/** A keeper was already running when the owner exited, and is not the app that the user is working in. */
async function tookOverFromBackground(
  x: Connection,
  owner: number,
  { exitedAt }: Predecessor,
): Promise<boolean> {
  if (exitedAt === undefined || performance.now() - exitedAt > takeoverMs) return false;
  const [pid, focused] = await Promise.all([processOf(x, owner), focusedWindow(x)]);
  if (focused && (isSameClient(x, owner, focused) || (pid && pid === (await processOf(x, focused)))))
    return false;
  // Start times are coarse, so a process that started just before the exit counts as new.
  const marginMs = 50;
  return (ageOfProcess(pid) ?? 0) > performance.now() - exitedAt + marginMs;
}
