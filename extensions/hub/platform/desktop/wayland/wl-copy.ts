// Finds the wl-copy that owns the clipboard, and tells whether a clipboard manager started it.
import { basename } from 'node:path';
import type { Reoffer } from '#core/clips/offer.ts';
import { allProcesses, hasExited, readProcessList, sessionOfProcess } from '../linux/processes.ts';

interface Tool {
  pid: number;
  isCopier: boolean;
  session: number | undefined;
  environment: string[];
}

const plainText = ['text/plain', 'text/plain;charset=utf-8', 'TEXT', 'STRING', 'UTF8_STRING'];

export function findCopier(types: string[]): { pid: number; reoffer?: Reoffer } | undefined {
  // The wl-copy that has just lost the clipboard may still be running, so the formats must fit too. It offers
  // one type, and adds the usual names of plain text if that type is text.
  const others = types.filter((type) => !plainText.includes(type));
  if (types.length > 1 && (others.length > 1 || !plainText.every((type) => types.includes(type))))
    return undefined;
  // wl-copy forks as soon as it owns the clipboard, so one look can miss both parent and child.
  const seen = listTools();
  const tools = seen.some(({ isCopier }) => isCopier) || seen.length === 0 ? seen : listTools();
  const copier = tools.findLast(({ isCopier }) => isCopier);
  return copier && { pid: copier.pid, reoffer: reofferBy(copier, tools) };
}

/** A manager such as clipman is run by `wl-paste --watch`, and takes each copy over with a wl-copy of its own. */
function reofferBy({ session, environment }: Tool, tools: Tool[]): Reoffer | undefined {
  // From version 2.2, wl-paste marks what it runs.
  if (environment.some((entry) => entry.startsWith('CLIPBOARD_STATE='))) return 'likely';
  const watcher = tools.find((tool) => !tool.isCopier && tool.session === session);
  if (!watcher || session === undefined) return undefined;
  // A session that a shell or the compositor leads has the user's own scripts in it too.
  return session === watcher.pid || hasExited(session) ? 'likely' : 'possible';
}

/** Each wl-copy and watching wl-paste that works on this compositor's clipboard. */
function listTools(): Tool[] {
  return allProcesses().flatMap((pid) => {
    const [path = '', ...args] = readProcessList(pid, 'cmdline');
    const isCopier = basename(path) === 'wl-copy';
    const isWatcher = basename(path) === 'wl-paste' && args.some((arg) => /^(?:--watch|-w)$/.test(arg));
    if (!isWatcher && (!isCopier || args.some((arg) => /^(?:--primary|-[a-z]*p[a-z]*)$/.test(arg))))
      return [];
    const environment = readProcessList(pid, 'environ');
    const isHere = ['WAYLAND_DISPLAY', 'XDG_RUNTIME_DIR'].every((name) =>
      environment.includes(`${name}=${process.env[name]}`),
    );
    return isHere ? { pid, isCopier, session: sessionOfProcess(pid), environment } : [];
  });
}
