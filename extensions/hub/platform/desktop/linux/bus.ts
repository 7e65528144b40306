import dbus, { type Message } from 'dbus-native';

/** A method or a signal. */
export interface Member {
  path: string;
  interface: string;
  member: string;
}

/** The program behind a well-known name. Only what that program sent is passed on. */
export interface Service {
  isRunning(): boolean;
  /** Several results come as an array. A `timeout` of 0 waits for ever. */
  call<Value>(method: Member, signature?: string, body?: unknown[], timeout?: number): Promise<Value>;
  /** Returns a function that removes the listener. */
  onSignal(name: string, member: string, listener: (body: unknown[], path: string) => void): () => void;
  /** Answers the service's calls of a method that takes and returns one string. */
  onCall(method: Member, answer: (text: string) => Promise<string>): void;
  onOwnerChange(listener: (change: { hasStopped: boolean; hasStarted: boolean }) => void): void;
}

export interface Bus {
  uniqueName: string;
  /** `signals` narrows the broadcasts that are received, as part of a match rule. `false` asks for none. */
  service(name: string, signals: string | false): Promise<Service>;
  close(): void;
}

const timeoutMs = 5000;
const daemon = 'org.freedesktop.DBus';

export function hasBusAddress(): boolean {
  return process.env.DBUS_SESSION_BUS_ADDRESS?.startsWith('unix:') ?? false;
}

export async function connectBus(onLost: () => void): Promise<Bus> {
  const bus = dbus.sessionBus({ timeout: timeoutMs, variants: 'plain', plainValues: true });
  const { connection } = bus;
  // A close event follows every error.
  connection.on('error', () => {}).setMaxListeners(0);
  await bus.getId().catch((error: unknown) => {
    connection.stream.destroy();
    throw error;
  });
  connection.on('close', onLost);

  function listen(wanted: (message: Message) => boolean, listener: (message: Message) => void): () => void {
    const filter = (message: Message): unknown =>
      message.type === dbus.messageType.signal && wanted(message) && listener(message);
    connection.on('message', filter);
    return () => connection.off('message', filter);
  }

  async function service(destination: string, signals: string | false): Promise<Service> {
    let owner = '';
    const onOwners = (listener: (before: string, now: string) => void): unknown =>
      listen(
        ({ sender, member, body }) =>
          sender === daemon && member === 'NameOwnerChanged' && body?.[0] === destination,
        ({ body = [] }) => listener(String(body[1]), String(body[2])),
      );
    onOwners((_, now) => {
      owner = now;
    });
    await bus.addMatch(`type='signal',member='NameOwnerChanged',arg0='${destination}'`);
    if (signals !== false)
      await bus.addMatch([`type='signal',sender='${destination}'`, signals].filter(Boolean).join());
    const found = await bus
      .invokeDbus<string>({ member: 'GetNameOwner', signature: 's', body: [destination] })
      .catch(() => '');
    owner ||= found;

    return {
      isRunning: () => owner !== '',
      call: async (method, signature, body, timeout = timeoutMs) =>
        bus.invoke({ destination, ...method, ...(signature && { signature, body }) }, { timeout }),
      onSignal: (name, member, listener) =>
        listen(
          (message) => message.sender === owner && message.interface === name && message.member === member,
          ({ body = [], path = '' }) => listener(body, path),
        ),
      onCall(method, answer) {
        const guarded = (text: string, { sender }: Message): Promise<string> =>
          sender === owner ? answer(text) : Promise.reject(new Error('This is not for you.'));
        bus.setMethodCallHandler(method.path, method.interface, method.member, [guarded, 's']);
      },
      onOwnerChange: (listener) =>
        onOwners((before, now) => listener({ hasStopped: before !== '', hasStarted: now !== '' })),
    };
  }

  return { uniqueName: bus.name ?? '', service, close: () => void connection.off('close', onLost).end() };
}
