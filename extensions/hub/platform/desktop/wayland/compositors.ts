// Wayland hides other programs' windows, so each compositor is queried through its own command-line tool.
import { findProgram, outputOf } from '../../../base/process/programs.ts';
import type { DesktopFamily } from './family.ts';

export interface AppWindow {
  id: string;
  app: string;
  title: string;
  pid: number;
}

export interface Compositor {
  program: string;
  focused(): Promise<AppWindow | undefined>;
  /** Present only if the compositor reports the order in which windows were focused. */
  windows?: {
    /** Lists the windows, most recently focused first. */
    list(): Promise<AppWindow[]>;
    focus(window: AppWindow): Promise<unknown>;
  };
}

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
  address?: string;
  class: string;
  title: string;
  pid: number;
  focusHistoryID: number;
}

function swayLeaves(node: SwayNode): SwayNode[] {
  const children = [...node.nodes, ...node.floating_nodes];
  return node.pid
    ? [node]
    : node.focus.flatMap((id) => children.filter((child) => child.id === id)).flatMap(swayLeaves);
}

async function swayWindows(wanted: (node: SwayNode) => boolean): Promise<AppWindow[]> {
  return swayLeaves(JSON.parse(await outputOf('swaymsg', ['--raw', '--type', 'get_tree'])))
    .filter(wanted)
    .map(({ id, name, pid = 0, app_id, window_properties }) => ({
      id: String(id),
      app: app_id ?? window_properties?.class ?? '',
      title: name ?? '',
      pid,
    }));
}

const sway: Compositor = {
  program: 'swaymsg',
  focused: async () => (await swayWindows(({ focused }) => focused))[0],
  windows: {
    list: () => swayWindows(() => true),
    focus: ({ id }) => outputOf('swaymsg', [`[con_id=${id}] focus`]),
  },
};

function hyprlandWindows(clients: HyprlandClient[]): AppWindow[] {
  return clients
    .toSorted((a, b) => a.focusHistoryID - b.focusHistoryID)
    .flatMap(({ address: id, class: app, title, pid }) => (id ? { id, app, title, pid } : []));
}

const hyprland: Compositor = {
  program: 'hyprctl',
  focused: async () => hyprlandWindows([JSON.parse(await outputOf('hyprctl', ['-j', 'activewindow']))])[0],
  windows: {
    list: async () => hyprlandWindows(JSON.parse(await outputOf('hyprctl', ['-j', 'clients']))),
    // From Hyprland 0.55, a Lua configuration expects dispatch commands in Lua too.
    async focus({ id }) {
      const reply = await outputOf('hyprctl', ['dispatch', 'focuswindow', `address:${id}`]).catch(() => '');
      if (reply.trim() !== 'ok')
        await outputOf('hyprctl', ['dispatch', `hl.dsp.focus({ window = "address:${id}" })`]);
    },
  },
};

const kwin: Compositor = {
  program: 'kdotool',
  async focused() {
    const asked = ['getactivewindow', 'getwindowclassname', 'getwindowpid', 'getwindowname'];
    const [app = '', pid, title = ''] = (await outputOf('kdotool', asked)).split('\n');
    return { id: '', app, title, pid: Number(pid) };
  },
};

export function findCompositor(family: DesktopFamily): Compositor | undefined {
  const compositor = { sway, hyprland, kde: kwin, gnome: undefined, other: undefined }[family];
  return compositor && findProgram(compositor.program) ? compositor : undefined;
}
