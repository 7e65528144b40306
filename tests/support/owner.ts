import x11 from 'x11';
import { connectDisplay } from './x11.ts';

const partBytes = 100_000;

/** An X client that owns the clipboard as the test scripts it, for what xclip cannot offer. */
export async function createOwner(
  desktop,
  { app = 'Scripted', title = 'A scripted window', isShown = true } = {},
) {
  const display = await connectDisplay(desktop);
  const { client } = display;
  const { root } = display.screen[0];
  const ask = (name, ...args) =>
    new Promise((resolve) => client[name](...args, (error, value) => resolve(error ?? value) ?? true));
  const atom = (name) => ask('InternAtom', false, name);
  const [clipboard, incremental, utf8] = await Promise.all(['CLIPBOARD', 'INCR', 'UTF8_STRING'].map(atom));
  const [hidden, visible] = [client.AllocID(), client.AllocID()];
  client.CreateWindow(hidden, root, 0, 0, 1, 1, 0, 0, 0, 0, { eventMask: x11.eventMask.PropertyChange });
  client.CreateWindow(visible, root, 0, 0, 200, 100);
  client.ChangeProperty(
    0,
    visible,
    client.atoms.WM_CLASS,
    client.atoms.STRING,
    8,
    `${app.toLowerCase()}\0${app}\0`,
  );
  client.ChangeProperty(0, visible, await atom('_NET_WM_NAME'), utf8, 8, Buffer.from(title));
  if (isShown) client.MapWindow(visible);

  let formats = {};
  const transfers = new Map();
  const owner = {
    /** Every format asked for, in order. */
    requested: [],
    sentBytes: 0,
    exit: () => client.stream.destroy(),
    /** A format's value is its content, `'never'` to stay silent, or a function that gives either. */
    async offer(offered, time = 0) {
      formats = offered;
      client.SetSelectionOwner(hidden, clipboard, time);
      await client.sync();
    },
    claim: async (selection) => client.SetSelectionOwner(hidden, await atom(selection), 0),
    clear: () => client.SetSelectionOwner(0, clipboard, 0),
    async serverTime() {
      client.ChangeProperty(2, hidden, utf8, utf8, 8, Buffer.alloc(0));
      return new Promise((resolve) =>
        client.on(
          'event',
          (event) => event.name === 'PropertyNotify' && event.wid === hidden && resolve(event.time),
        ),
      );
    },
    grabKey: (modifiers, keycode) => ask('GrabKey', root, 0, modifiers, keycode, 1, 1),
  };

  async function answer({ requestor, selection, target, property, time }) {
    const offered = formats;
    const name = await ask('GetAtomName', target);
    owner.requested.push(name);
    const value = typeof offered[name] === 'function' ? await offered[name]() : offered[name];
    if (value === 'never') return;
    if (name === 'TARGETS' && value !== null) {
      client.ChangeProperty(
        0,
        requestor,
        property,
        client.atoms.ATOM,
        32,
        await Promise.all(['TARGETS', ...Object.keys(offered)].map(atom)),
      );
    } else if (value?.length > partBytes) {
      client.ChangeWindowAttributes(requestor, { eventMask: x11.eventMask.PropertyChange });
      client.ChangeProperty(0, requestor, property, incremental, 32, [value.length]);
      transfers.set(requestor, { rest: Buffer.from(value), property, target });
    } else if (value !== undefined && value !== null) {
      client.ChangeProperty(0, requestor, property, target, 8, Buffer.from(value));
    }
    const refused = value === null || (value === undefined && name !== 'TARGETS');
    client.SendEvent(requestor, 0, 0, {
      name: 'SelectionNotify',
      time,
      requestor,
      selection,
      target,
      property: refused ? 0 : property,
    });
  }

  client.on('event', (event) => {
    if (event.name === 'SelectionRequest') void answer(event);
    const transfer = event.name === 'PropertyNotify' && event.state === 1 && transfers.get(event.wid);
    if (!transfer) return;
    const part = transfer.rest.subarray(0, partBytes);
    transfer.rest = transfer.rest.subarray(partBytes);
    if (part.length === 0) transfers.delete(event.wid);
    client.ChangeProperty(0, event.wid, transfer.property, transfer.target, 8, part);
    owner.sentBytes += part.length;
    owner.afterPart?.();
  });
  await client.sync();
  return owner;
}
