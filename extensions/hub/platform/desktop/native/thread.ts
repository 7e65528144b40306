// Remote calls to a worker thread, where native code can block without stalling the hub.
import { once } from 'node:events';
import { parentPort, Worker } from 'node:worker_threads';

type Functions<Api> = Record<keyof Api, (...args: never[]) => unknown>;

export interface Request {
  id: number;
  name: string;
  args: never[];
}

type Reply = { id: number; value: unknown } | { event: unknown };

export interface Thread<Api extends Functions<Api>, Event> {
  /** The first event that the thread sent, to signal that it is ready. */
  readyEvent: Event;
  call<Name extends keyof Api>(name: Name, ...args: Parameters<Api[Name]>): Promise<ReturnType<Api[Name]>>;
  onEvent(listener: (event: Event) => void): void;
  stop(): void;
}

export async function startThread<Api extends Functions<Api>, Event>(
  path: string,
  onLost: () => void,
): Promise<Thread<Api, Event>> {
  const worker = new Worker(path);
  const [{ event: readyEvent }] = await once(worker, 'message');
  const waiting = new Map<number, (value: never) => void>();
  let lastId = 0;
  worker.on('error', onLost).on('message', (reply: Reply) => {
    if ('event' in reply) return;
    waiting.get(reply.id)?.(reply.value as never);
    waiting.delete(reply.id);
  });
  return {
    readyEvent,
    call: (name, ...args) =>
      new Promise((resolve) => {
        waiting.set(++lastId, resolve);
        worker.postMessage({ id: lastId, name, args });
      }),
    onEvent: (listener) =>
      worker.on('message', (reply: Reply) => 'event' in reply && listener(reply.event as Event)),
    stop: () => void worker.off('error', onLost).terminate(),
  };
}

/** Called in the worker thread to run one request and post its result. */
export function handleRequest<Api extends Functions<Api>>(api: Api, { id, name, args }: Request): void {
  parentPort?.postMessage({ id, value: api[name as keyof Api](...args) } satisfies Reply);
}

/** Called in the worker thread to send the hub an event. */
export function emit<Event>(event: Event): void {
  parentPort?.postMessage({ event } satisfies Reply);
}
