import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { need } from '../../../support/needs.ts';
import { eventually } from '../../../support/scope.ts';
import { appTitle } from './contract.ts';
import { mimeFormats, pasteWith } from './linux.ts';

/** A real app with a window, on Wayland or on X11. `desktop` can `start` it, `focus` it and `tap` a harmless key. */
export async function openApp(
  desktop,
  { name = 'org.example.Notes', title = appTitle, backend = 'wayland' } = {},
) {
  need('gtk');
  const child = desktop.start('gjs', ['-m', join(import.meta.dirname, 'app-peer.js'), name, title], {
    stdio: 'pipe',
    env: {
      ...desktop.fullEnv,
      GDK_BACKEND: backend,
      GSK_RENDERER: 'cairo',
      GDK_DEBUG: 'gl-disable',
      GTK_A11Y: 'none',
      GTK_IM_MODULE: 'simple',
    },
  });
  const answers = createInterface(child.stdout)[Symbol.asyncIterator]();
  async function ask(...request) {
    child.stdin.write(`${JSON.stringify(request)}\n`);
    const { value, error } = JSON.parse(
      (await answers.next()).value ?? JSON.stringify({ error: child.output }),
    );
    if (error) throw new Error(error);
    return value;
  }

  /** A Wayland app may copy only in answer to input. */
  async function use() {
    await eventually(async () => (await ask('state')).isActive || void (await desktop.focus(title)), 60_000);
    const before = (await ask('state')).presses;
    await eventually(async () => (await ask('state')).presses > before || void (await desktop.tap()));
  }

  await use();
  return {
    ask,
    use,
    async copy(content) {
      const offered = mimeFormats(content);
      // GTK adds this to any text.
      if (content.text) offered['text/plain'] = Buffer.from(content.text);
      const formats = Object.entries(offered).map(([type, bytes]) => [type, bytes.toString('base64')]);
      // The compositor refuses the copy of an app that has just lost the focus.
      await eventually(() => use().then(() => ask('copy', Object.fromEntries(formats))));
    },
    paste: pasteWith(async (type) => {
      await use();
      return Buffer.from(await ask('paste', type), 'base64');
    }),
    typed: async () => (await ask('state')).typed,
    async show(png) {
      await ask('show', png.toString('base64'));
      await eventually(() => ask('isFullScreen'));
    },
    async exit() {
      child.stdin.end();
      await child.exited;
    },
  };
}
