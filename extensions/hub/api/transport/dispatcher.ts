import { randomUUID } from 'node:crypto';
import { findAction } from '#core/actions.ts';
import { HubError } from '#core/errors.ts';
import type { Call, CallOptions } from '#core/protocol/client.ts';
import { type MethodName, methods } from '#core/protocol/methods.ts';
import { toHubError } from '../../base/failure.ts';
import type { NotifyUser } from '../../base/feature.ts';
import type { CallContext, Handlers } from '../../base/handlers.ts';
import { errorFields, type Logger } from '../../base/logs/logger.ts';
import { typedPath } from '../../base/typed-path.ts';

/** Calls a method by name with unchecked parameters. It fails only with a `HubError`. */
export type Dispatch = (method: string, params: unknown, options?: CallOptions) => Promise<unknown>;

/** Running an action is the dispatcher's own job. */
type FeatureHandlers = Omit<Handlers, 'action.run'>;

export interface Dispatcher {
  dispatch: Dispatch;
  /** The same function, typed by the method map. */
  call: Call;
  /** Gives it the handlers, in place of any earlier ones. Calls wait for them, such as a hotkey's during the start. */
  serve(handlers: Promise<FeatureHandlers>): void;
}

export function createDispatcher(log: Logger, notifyUser: NotifyUser): Dispatcher {
  const first = Promise.withResolvers<Handlers>();
  let served = first.promise;

  const runAction: Handlers['action.run'] = async ({ verb, args }, context) => {
    const action = findAction(verb);
    if (!action)
      throw new HubError('bad_request', 'There is no such action. Run "smrthub actions" to see them.');
    try {
      return await invoke(action.method, { ...action.params, ...args }, context);
    } catch (error) {
      // Whoever pressed a hotkey or picked from the tray is looking at neither a terminal nor the window.
      const { code, message } = toHubError(error);
      if (code !== 'cancelled') notifyUser({ level: 'error', title: `${action.title} failed`, message });
      throw error;
    }
  };

  async function invoke(method: string, params: unknown, context: CallContext): Promise<unknown> {
    const all = await served;
    const handler = Object.hasOwn(all, method) ? all[method as MethodName] : undefined;
    if (!handler)
      throw new HubError(
        'unknown_method',
        'The hub has no such method. It may be older than its caller: restart SmrtHub.',
      );
    const parsed = methods[method as MethodName].params.safeParse(params ?? {});
    if (!parsed.success) {
      const problems = parsed.error.issues.map(({ path, message }) =>
        [path.join('.'), message].filter(Boolean).join(': '),
      );
      throw new HubError('bad_request', `The request for ${method} is not valid. ${problems.join('; ')}.`);
    }
    return handler(withTypedPaths(parsed.data) as never, context);
  }

  const dispatch: Dispatch = async (
    method,
    params,
    { signal = new AbortController().signal, onProgress } = {},
  ) => {
    const correlationId = randomUUID();
    const callLog = log.with({ correlationId, method: Object.hasOwn(methods, method) ? method : 'unknown' });
    const started = performance.now();
    try {
      const result = await invoke(method, params, {
        signal,
        progress: (progress) => onProgress?.(progress),
        correlationId,
        log: callLog,
      });
      callLog.debug('call.completed', { ms: Math.round(performance.now() - started) });
      return result;
    } catch (error) {
      const explained = toHubError(error);
      callLog[explained.code === 'internal' ? 'error' : 'warn']('call.failed', errorFields(explained));
      throw explained;
    }
  };

  return {
    dispatch,
    call: dispatch as Call,
    serve(handlers) {
      served = handlers.then((all) => ({ ...all, 'action.run': runAction }));
      served.then(first.resolve, () => {});
    },
  };
}

/** The parameters that hold a path, in whichever method. */
const pathParams = new Set(['path', 'paths', 'file', 'folder', 'root', 'out']);

function withTypedPaths(params: object): object {
  const read = (value: unknown): unknown =>
    Array.isArray(value) ? value.map(read) : typeof value === 'string' ? typedPath(value) : value;
  return Object.fromEntries(
    Object.entries(params).map(([name, value]) => [name, pathParams.has(name) ? read(value) : value]),
  );
}
