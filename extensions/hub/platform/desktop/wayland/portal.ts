import { randomUUID } from 'node:crypto';
import dbus, { type Message } from 'dbus-native';
import { cancelled, HubError } from '#core/errors.ts';

type Results = Record<string, unknown>;

/**
 * A client of the XDG desktop portal. Interface names are given without the `org.freedesktop.portal.` prefix.
 */
export interface Portal {
  has(name: string): Promise<boolean>;
  /**
   * Calls a method that may prompt the user, and waits for the response. `options` becomes its last argument.
   */
  request(
    call: {
      name: string;
      member: string;
      signature: string;
      body: unknown[];
      options?: Record<string, string | boolean>;
    },
    signal?: AbortSignal,
  ): Promise<Results>;
  /** Listens for a signal. Returns a function that removes the listener. */
  on(name: string, member: string, listener: (body: unknown[], path: string) => void): () => void;
  onRestart(listener: () => void): void;
  end(name: 'Request' | 'Session', path: string): void;
  close(): void;
}

/** Portals identify the app by the desktop entry with this name. */
export const portalAppId = 'app.smrthub';

const destination = 'org.freedesktop.portal.Desktop';
const path = '/org/freedesktop/portal/desktop';
const timeoutMs = 5000;
const responses = { success: 0, cancelled: 1 };
const lost = Symbol();

export function newToken(): string {
  return `smrthub_${randomUUID().replaceAll('-', '')}`;
}

export async function connectPortal(): Promise<Portal> {
  const bus = dbus.sessionBus({ timeout: timeoutMs, variants: 'plain', plainValues: true });
  const listeners = new Set<(message: Message) => void>();
  const unanswered = new Set<() => void>();
  const restartListeners: (() => void)[] = [];
  // If the bus is lost, each later call fails and reports it.
  bus.connection.on('error', () => {});
  const invoke = async <Value>(message: Message): Promise<Value> =>
    bus.invoke<Value>({ destination, path, ...message });
  // Registration may fail: portals before 1.19 lack it, and later ones need a desktop entry. The portal then
  // picks the app's id itself.
  const register = (): Promise<unknown> =>
    invoke({
      interface: 'org.freedesktop.host.portal.Registry',
      member: 'Register',
      signature: 'sa{sv}',
      body: [portalAppId, []],
    }).catch(() => {});

  try {
    await bus.watch(`type='signal',sender='${destination}'`);
    await bus.watch(`type='signal',member='NameOwnerChanged',arg0='${destination}'`);
  } catch (error) {
    bus.connection.end();
    throw error;
  }
  await register();
  bus.connection.on('message', (message) => {
    if (message.type !== dbus.messageType.signal) return;
    const [, gone, started] = message.member === 'NameOwnerChanged' ? (message.body ?? []) : [];
    if (gone) for (const failRequest of unanswered) failRequest();
    if (started) void register().then(() => restartListeners.map((listener) => listener()));
    for (const listener of listeners) listener(message);
  });

  const portal: Portal = {
    has: (name) =>
      invoke({
        interface: 'org.freedesktop.DBus.Properties',
        member: 'Get',
        signature: 'ss',
        body: [`org.freedesktop.portal.${name}`, 'version'],
      }).then(Boolean, () => false),
    on(name, member, listener) {
      const filter = (message: Message): unknown =>
        message.interface === `org.freedesktop.portal.${name}` &&
        message.member === member &&
        listener(message.body ?? [], message.path ?? '');
      listeners.add(filter);
      return () => listeners.delete(filter);
    },
    onRestart: (listener) => restartListeners.push(listener),
    end: (name, handle) =>
      void invoke({ path: handle, interface: `org.freedesktop.portal.${name}`, member: 'Close' }).catch(
        () => {},
      ),
    async request({ name, member, signature, body, options }, signal) {
      if (signal?.aborted) throw cancelled();
      const token = newToken();
      const answer = Promise.withResolvers<unknown[]>();
      let handle: string | undefined;
      // The response may arrive before the call returns its handle, so listening starts first.
      const stop = portal.on(
        'Request',
        'Response',
        (response, from) => (from.endsWith(token) || from === handle) && answer.resolve(response),
      );
      const abort = (): void => answer.resolve([responses.cancelled]);
      signal?.addEventListener('abort', abort);
      const failRequest = (): void => answer.resolve([lost]);
      unanswered.add(failRequest);
      try {
        const all = Object.entries({ ...options, handle_token: token }).map(([key, value]) => [
          key,
          new dbus.Variant(typeof value === 'string' ? 's' : 'b', value),
        ]);
        handle = await invoke<string>({
          interface: `org.freedesktop.portal.${name}`,
          member,
          signature: `${signature}a{sv}`,
          body: [...body, all],
        });
        const [response, results] = await answer.promise;
        if (signal?.aborted) portal.end('Request', handle);
        if (response === lost)
          throw new HubError('no_desktop', "The desktop's portal stopped before it answered. Try again.");
        if (response === responses.success) return results as Results;
        throw response === responses.cancelled
          ? cancelled()
          : new HubError(
              'no_desktop',
              `The desktop's ${name} portal refused. Allow SmrtHub in the desktop's settings for apps.`,
            );
      } finally {
        stop();
        unanswered.delete(failRequest);
        signal?.removeEventListener('abort', abort);
      }
    },
    close: () => void bus.connection.end(),
  };
  return portal;
}
