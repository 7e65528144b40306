import { randomUUID } from 'node:crypto';
import { findAction } from '#core/actions.ts';
import { HubError } from '#core/errors.ts';
import type { CallOptions } from '#core/protocol/client.ts';
import { type MethodName, methods } from '#core/protocol/methods.ts';
import type { Notice } from '#core/protocol/state.ts';
import { explain } from '../../base/failure.ts';
import type { CallContext, Handlers } from '../../base/handlers.ts';
import { errorFields, type Logger } from '../../base/logs/logger.ts';

/** Calls a method by name with unchecked parameters. It fails only with a `HubError`. */
export type Dispatch = (method: string, params: unknown, options?: CallOptions) => Promise<unknown>;

export function createDispatcher(
  handlers: Partial<Handlers>,
  log: Logger,
  tell: (notice: Notice) => void,
): Dispatch {
  const all: Partial<Handlers> = {
    ...handlers,
    async 'action.run'({ verb, args }, context) {
      const action = findAction(verb);
      if (!action)
        throw new HubError('bad_request', 'There is no such action. Run "smrthub actions" to see them.');
      try {
        return await invoke(action.method, { ...action.params, ...args }, context);
      } catch (error) {
        // Whoever pressed a hotkey or picked from the tray is looking at neither a terminal nor the window.
        const { code, message } = explain(error);
        if (code !== 'cancelled') tell({ level: 'error', title: `${action.title} failed`, message });
        throw error;
      }
    },
  };

  async function invoke(method: string, params: unknown, context: CallContext): Promise<unknown> {
    const handler = Object.hasOwn(all, method) ? all[method as MethodName] : undefined;
    if (!handler)
      throw new HubError(
        'unknown_method',
        'The hub has no such method. It may be older than its caller: restart SmrtHub.',
      );
    const parsed = methods[method as MethodName].params.safeParse(params ?? {});
    if (!parsed.success) {
      const faults = parsed.error.issues.map(({ path, message }) =>
        [path.join('.'), message].filter(Boolean).join(': '),
      );
      throw new HubError('bad_request', `The request for ${method} is not valid. ${faults.join('; ')}.`);
    }
    return handler(parsed.data as never, context);
  }

  return async (method, params, { signal = new AbortController().signal, onProgress } = {}) => {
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
      const explained = explain(error);
      callLog[explained.code === 'internal' ? 'error' : 'warn']('call.failed', errorFields(explained));
      throw explained;
    }
  };
}
