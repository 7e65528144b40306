import { resolve } from 'node:path';
import { connectSocket } from './socket.ts';
import { createDecoder, encodeMessage, stringAt, wordAt } from './wire.ts';

export type Listener = (opcode: number, body: Buffer) => void;

export interface Connection {
  /** Whether the compositor offers this protocol. */
  has(name: string): boolean;
  /** Binds a protocol, and returns the object's id. */
  bind(name: string, version?: number): number;
  /** Returns the id for a new object. Objects must be sent in the order in which they were made. */
  create(listener?: Listener): number;
  /** Listens to an object that the compositor made. */
  listen(object: number, listener: Listener): void;
  send(messages: Buffer[], descriptor?: number): void;
  /** The file descriptor of the event that is being handled. */
  takeDescriptor(): number | undefined;
  /** Returns a message that makes the compositor call back once it has handled all before it. */
  sync(done: () => void): Buffer;
  /** Resolves after every event that the compositor has already sent, or when the connection ends. */
  roundTrip(): Promise<void>;
  close(): void;
}

const display = 1;
const [syncRequest, getRegistry, deleteIdEvent] = [0, 1, 1];
const [bindRequest, globalEvent] = [0, 0];
const timeoutMs = 4000;

function compositorPath({ XDG_RUNTIME_DIR, WAYLAND_DISPLAY }: NodeJS.ProcessEnv = process.env): string {
  return resolve(XDG_RUNTIME_DIR ?? '/', WAYLAND_DISPLAY ?? '');
}

export async function connectCompositor(onLost: () => void, path = compositorPath()): Promise<Connection> {
  const listeners = new Map<number, Listener>();
  const globals = new Map<string, number>();
  const waiting = new Set<() => void>();
  const freeIds: number[] = [];
  const decode = createDecoder();
  let lastId = display;
  let state: 'connecting' | 'open' | 'closed' = 'connecting';

  const socket = connectSocket(
    path,
    (bytes) => {
      for (const { object, opcode, body } of decode(bytes)) listeners.get(object)?.(opcode, body);
    },
    () => {
      const wasOpen = state === 'open';
      state = 'closed';
      for (const done of waiting) done();
      if (wasOpen) onLost();
    },
  );

  function create(listener: Listener = () => {}): number {
    const id = freeIds.pop() ?? ++lastId;
    listeners.set(id, listener);
    return id;
  }

  const send: Connection['send'] = (messages, descriptor) => socket.send(Buffer.concat(messages), descriptor);
  const sync: Connection['sync'] = (done) => encodeMessage(display, syncRequest, create(done));

  async function roundTrip(): Promise<void> {
    if (state === 'closed') return;
    const { promise, resolve: done } = Promise.withResolvers<void>();
    waiting.add(done);
    send([sync(() => done())]);
    await promise;
    waiting.delete(done);
  }

  // The other event is an error, after which the compositor hangs up.
  listeners.set(display, (opcode, body) => {
    if (opcode === deleteIdEvent && listeners.delete(wordAt(body, 0))) freeIds.push(wordAt(body, 0));
  });
  const registry = create((opcode, body) => {
    if (opcode === globalEvent && !globals.has(stringAt(body, 4)))
      globals.set(stringAt(body, 4), wordAt(body, 0));
  });
  send([encodeMessage(display, getRegistry, registry)]);
  const timer = setTimeout(socket.close, timeoutMs);
  await roundTrip();
  clearTimeout(timer);
  if (state !== 'connecting') throw new Error('it does not answer');
  state = 'open';

  return {
    create,
    send,
    sync,
    roundTrip,
    has: (name) => globals.has(name),
    bind(name, version = 1) {
      const id = create();
      send([encodeMessage(registry, bindRequest, globals.get(name) ?? 0, name, version, id)]);
      return id;
    },
    listen: (object, listener) => void listeners.set(object, listener),
    takeDescriptor: () => socket.descriptors.shift(),
    close() {
      state = 'closed';
      socket.close();
    },
  };
}
