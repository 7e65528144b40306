// Another Windows program, which a test drives over loopback. It also relays the hub's named pipe, which Wine
// keeps from the host. It is run by Windows's Node, beside a koffi for Windows.
import { existsSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { createInterface } from 'node:readline';
import koffi from 'koffi';

const [port, title] = process.argv.slice(2);
const [user, kernel] = ['user32.dll', 'kernel32.dll'].map((name) => koffi.load(name));
/** Every argument and result is as wide as a pointer, which x64 allows. */
const bindTo =
  (library) =>
  (name, ...args) =>
    library.func(
      name,
      'intptr_t',
      args.map((value) =>
        typeof value === 'string' ? 'str16' : typeof value === 'object' ? 'void *' : 'intptr_t',
      ),
    )(...args);
const [win, base] = [bindTo(user), bindTo(kernel)];
const truth = (result) => BigInt.asIntN(32, BigInt(result)) !== 0n;
const idOf = (name) => Number(name) || win('RegisterClipboardFormatW', name);
const pause = (ms) => base('Sleep', ms);

const visibleWindow = 0x10cf0000;
const window = win('CreateWindowExW', 0, 'STATIC', title, visibleWindow, 20, 20, 300, 200, 0, 0, 0, 0);
const message = Buffer.alloc(48);
setInterval(() => {
  while (truth(win('PeekMessageW', message, 0, 0, 0, 1))) win('DispatchMessageW', message);
}, 5);

function opened(task, owner = window) {
  while (!truth(win('OpenClipboard', owner))) pause(5);
  const value = task();
  win('CloseClipboard');
  return value;
}

const bytesAt = (memory) =>
  new Uint8Array(koffi.view(BigInt(base('GlobalLock', memory)), Number(base('GlobalSize', memory))));

const commands = {
  /** Straight afterwards it can `hold` the clipboard for some milliseconds, or hang until a file is there. */
  copy(formats, { hold, hangUntil, ownerless }) {
    win('SetForegroundWindow', window);
    opened(
      () => {
        win('EmptyClipboard');
        for (const [name, base64] of Object.entries(formats)) {
          const bytes = Buffer.from(base64, 'base64');
          const memory = base('GlobalAlloc', 0x42, bytes.length);
          bytesAt(memory).set(bytes);
          base('GlobalUnlock', memory);
          win('SetClipboardData', idOf(name), memory);
        }
      },
      ownerless ? 0 : window,
    );
    if (hold) commands.hold(hold);
    while (hangUntil && !existsSync(hangUntil)) pause(20);
  },
  hold(ms) {
    if (!truth(win('OpenClipboard', window))) return commands.hold(ms, pause(2));
    setTimeout(() => win('CloseClipboard'), ms);
  },

  paste: (name) =>
    opened(() => {
      const memory = win('GetClipboardData', idOf(name));
      return memory ? Buffer.from(bytesAt(memory)).toString('base64') : null;
    }),
  press(keys) {
    for (const key of keys) win('keybd_event', key, 0, 0, 0);
    for (const key of keys.toReversed()) win('keybd_event', key, 0, 2, 0);
  },
  takeHotkey: (modifiers, key) => truth(win('RegisterHotKey', window, 1, modifiers, key)),
  /** The text in the first child of a window of this class, or null if there is none. */
  textIn(type, child) {
    const parent = win('FindWindowW', type, 0);
    if (!parent) return null;
    const text = Buffer.alloc(4096);
    const length = win('SendMessageW', win('FindWindowExW', parent, 0, child, 0), 0xd, 2048, text);
    return text.toString('utf16le', 0, Number(length) * 2);
  },
  focus: (type) => truth(win('SetForegroundWindow', win('FindWindowW', type, 0))),
  relay: (pipe) =>
    new Promise((resolve) => {
      const server = createServer((outer) => {
        const inner = connect(pipe).on('error', () => outer.destroy());
        outer
          .on('error', () => inner.destroy())
          .pipe(inner)
          .pipe(outer);
      }).listen(0, '127.0.0.1', () => resolve(server.address().port));
    }),
};

const test = connect(Number(port), '127.0.0.1');
for await (const line of createInterface(test)) {
  const [name, ...args] = JSON.parse(line);
  test.write(`${JSON.stringify((await commands[name](...args)) ?? null)}\n`);
}
process.exit();
