import x11, {
  type Callback,
  type Client,
  type Display,
  type Extensions,
  type Property,
  type XEvent,
} from 'x11';

export interface Connection {
  client: Client;
  display: Display;
  root: number;
  atom(name: string): Promise<number>;
  extension<Name extends keyof Extensions>(name: Name): Promise<Extensions[Name] | undefined>;
  /** Returns undefined when the window is gone or lacks the property. */
  property(window: number, name: string): Promise<Property | undefined>;
  /** An unmapped window that reports changes to its properties. */
  createHiddenWindow(): number;
  /** Returns a function that removes the listener. */
  onEvent(listener: (event: XEvent) => void): () => void;
  /** Resolves after every event that the server has already sent. */
  roundTrip(): Promise<unknown>;
  close(): void;
}

export const propertyChangeMask = x11.eventMask.PropertyChange;

const inputOnly = 2;
const connectTimeoutMs = 5000;
const maxPropertyWords = 16_384;

export function request<Value>(send: (done: Callback<Value>) => void): Promise<Value> {
  return new Promise((resolve, reject) => {
    send((error, value) => {
      if (error) reject(error);
      else resolve(value);
      return true;
    });
  });
}

/** Splits the data of a format-32 property into its 32-bit values. */
export function wordsOf(data: Buffer | undefined): number[] {
  return Array.from({ length: (data?.length ?? 0) >> 2 }, (_, index) => data?.readUInt32LE(index * 4) ?? 0);
}

export async function connect(onLost: () => void): Promise<Connection> {
  const display = await openDisplay();
  const { client } = display;
  const root = display.screen[0]?.root ?? 0;
  const atoms = new Map<string, Promise<number>>();
  client.setMaxListeners(0);
  // The library's clients share one table of atoms, but a restarted server numbers them anew.
  client.atoms = { ...client.atoms };
  client.stream?.once('close', onLost);

  function atom(name: string): Promise<number> {
    const known = atoms.get(name) ?? request<number>((done) => client.InternAtom(false, name, done));
    atoms.set(name, known);
    return known;
  }

  return {
    client,
    display,
    root,
    atom,
    extension: (name) =>
      request<Extensions[typeof name]>((done) => client.require(name, done)).catch(() => undefined),
    async property(window, name) {
      const key = await atom(name);
      const found = await request<Property>((done) =>
        client.GetProperty(0, window, key, 0, 0, maxPropertyWords, done),
      ).catch(() => undefined);
      return found?.type ? found : undefined;
    },
    createHiddenWindow() {
      const window = client.AllocID();
      client.CreateWindow(window, root, -1, -1, 1, 1, 0, 0, inputOnly, 0, { eventMask: propertyChangeMask });
      return window;
    },
    onEvent(listener) {
      client.on('event', listener);
      return () => client.off('event', listener);
    },
    roundTrip: () => request((done) => client.GetInputFocus(done)),
    close() {
      client.stream?.off('close', onLost).destroy();
    },
  };
}

function openDisplay(): Promise<Display> {
  return new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error('it does not answer')), connectTimeoutMs).unref();
    const client = x11.createClient({ shm: false }, (error, display) =>
      error ? reject(error) : resolve(display),
    );
    // Errors after setup are ignored. They concern other programs' windows, which can vanish at any moment.
    client.on('error', reject);
  });
}
