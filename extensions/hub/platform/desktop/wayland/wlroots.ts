// Sway and Hyprland.
import { connect } from 'node:net';
import { findProgram, outputOf } from '../../../base/process/programs.ts';
import { notPasted } from '../failures.ts';
import { programCheck } from '../linux/services.ts';
import type { AppWindow, Compositor } from './compositor.ts';
import type { DesktopFamily } from './family.ts';

interface SwayNode {
  id: number;
  name: string | null;
  pid?: number;
  app_id?: string | null;
  window_properties?: { class?: string };
  focused: boolean;
  /** The ids of the node's children, most recently focused first. */
  focus: number[];
  nodes: SwayNode[];
  floating_nodes: SwayNode[];
}

interface HyprlandClient {
  address: string;
  class: string;
  title: string;
  pid: number;
  focusHistoryID: number;
}

const [runCommand, getTree] = [0, 4];
const [magic, headerBytes, timeoutMs] = ['i3-ipc', 14, 4000];

const wtype: Pick<Compositor, 'pressPaste' | 'pasteCheck'> = {
  pasteCheck: () => programCheck('paste', 'wtype', 'wtype'),
  async pressPaste(withShift) {
    const held = (flag: string): string[] => [flag, 'ctrl', ...(withShift ? [flag, 'shift'] : [])];
    // The pause gives the app time to notice the virtual keyboard that wtype has just added.
    await outputOf('wtype', ['-s', '50', ...held('-M'), '-k', 'v', ...held('-m')]).catch(() => {
      throw notPasted('Pressing keys needs the wtype package.');
    });
  },
};

/** A copy waits for this answer, and starting swaymsg would take too long in a burst. */
async function askSway<Value>(type: number, command = ''): Promise<Value> {
  const socket = connect({ path: process.env.SWAYSOCK ?? '', signal: AbortSignal.timeout(timeoutMs) });
  const sizes = Buffer.from(Uint32Array.of(Buffer.byteLength(command), type).buffer);
  socket.write(Buffer.concat([Buffer.from(magic), sizes, Buffer.from(command)]));
  let reply = Buffer.alloc(0);
  for await (const piece of socket) {
    reply = Buffer.concat([reply, piece]);
    if (reply.length >= headerBytes && reply.length >= headerBytes + reply.readUInt32LE(magic.length)) break;
  }
  return JSON.parse(reply.toString('utf8', headerBytes));
}

function swayWindows(node: SwayNode): AppWindow[] {
  const { id, name, pid, app_id, window_properties, focused } = node;
  if (pid)
    return [
      {
        id: String(id),
        app: app_id ?? window_properties?.class ?? '',
        title: name ?? '',
        pid,
        isFocused: focused,
      },
    ];
  const children = [...node.nodes, ...node.floating_nodes];
  return node.focus.flatMap((wanted) => children.filter((child) => child.id === wanted)).flatMap(swayWindows);
}

const sway: Compositor = {
  ...wtype,
  means: "Sway's socket",
  windows: async () => swayWindows(await askSway(getTree)),
  focus: ({ id }) => askSway(runCommand, `[con_id=${id}] focus`),
};

const askHyprland = async <Value>(what: string): Promise<Value> =>
  JSON.parse(await outputOf('hyprctl', ['-j', what]));

const hyprland: Compositor = {
  ...wtype,
  means: 'hyprctl',
  async windows() {
    const [clients, active] = await Promise.all([
      askHyprland<HyprlandClient[]>('clients'),
      askHyprland<Partial<HyprlandClient>>('activewindow'),
    ]);
    return clients
      .toSorted((a, b) => a.focusHistoryID - b.focusHistoryID)
      .map(({ address: id, class: app, title, pid }) => ({
        id,
        app,
        title,
        pid,
        isFocused: id === active.address,
      }));
  },
  // From Hyprland 0.55, a Lua configuration expects dispatch commands in Lua too.
  async focus({ id }) {
    const reply = await outputOf('hyprctl', ['dispatch', 'focuswindow', `address:${id}`]).catch(() => '');
    if (reply.trim() !== 'ok')
      await outputOf('hyprctl', ['dispatch', `hl.dsp.focus({ window = "address:${id}" })`]);
  },
  pointer: () => askHyprland('cursorpos'),
};

export function findWlroots(family: DesktopFamily): Compositor | undefined {
  if (family === 'sway' && process.env.SWAYSOCK) return sway;
  return family === 'hyprland' && findProgram('hyprctl') ? hyprland : undefined;
}
