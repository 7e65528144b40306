import { randomUUID } from 'node:crypto';
import dbus from 'dbus-native';
import { cancelled, HubError } from '#core/errors.ts';
import { portalAppId } from '../../../integration/desktop-entry.ts';
import type { Bus } from '../../linux/bus.ts';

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
  end(name: 'Request' | 'Session', path: string): Promise<unknown>;
}

const destination = 'org.freedesktop.portal.Desktop';
const path = '/org/freedesktop/portal/desktop';
const prefix = 'org.freedesktop.portal.';
const responses = { success: 0, cancelled: 1 };
const lost = Symbol();

export async function connectPortal(bus: Bus): Promise<Portal> {
  const service = await bus.service(destination, '');
  const unanswered = new Set<() => void>();
  const restartListeners: (() => void)[] = [];
  // Registration may fail: portals before 1.19 lack it, and later ones need a desktop entry. The portal then
  // picks the app's id itself.
  const registry = { path, interface: 'org.freedesktop.host.portal.Registry', member: 'Register' };
  const register = (): Promise<unknown> =>
    service.call(registry, 'sa{sv}', [portalAppId, []]).catch(() => {});

  await register();
  service.onOwnerChange(({ hasStopped, hasStarted }) => {
    if (hasStopped) for (const failRequest of unanswered) failRequest();
    if (hasStarted) void register().then(() => restartListeners.map((listener) => listener()));
  });

  const portal: Portal = {
    has: (name) =>
      service
        .call({ path, interface: 'org.freedesktop.DBus.Properties', member: 'Get' }, 'ss', [
          `${prefix}${name}`,
          'version',
        ])
        .then(Boolean, () => false),
    on: (name, member, listener) => service.onSignal(`${prefix}${name}`, member, listener),
    onRestart: (listener) => restartListeners.push(listener),
    end: (name, handle) =>
      service.call({ path: handle, interface: `${prefix}${name}`, member: 'Close' }).catch(() => {}),
    async request({ name, member, signature, body, options }, signal) {
      if (signal?.aborted) throw cancelled();
      const token = `smrthub_${randomUUID().replaceAll('-', '')}`;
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
        handle = await service.call<string>(
          { path, interface: `${prefix}${name}`, member },
          `${signature}a{sv}`,
          [...body, all],
        );
        const [response, results] = await answer.promise;
        if (signal?.aborted) await portal.end('Request', handle);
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
  };
  return portal;
}
