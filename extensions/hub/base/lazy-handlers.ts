import { methods } from '#core/protocol/methods.ts';
import type { CallContext, Handlers } from './handlers.ts';

type AnyHandler = (params: never, context: CallContext) => unknown;

export interface LazyHandlers<Group extends string> {
  handlers: Handlers<Group>;
  /** Cancels the running calls, and resolves when they have ended. */
  stop(): Promise<unknown>;
}

/** Handlers for every method of some groups, whose code is loaded by the first call. This keeps an idle hub small. */
export function lazyHandlers<Group extends string>(
  groups: Group[],
  load: () => Promise<NoInfer<Handlers<Group>>>,
): LazyHandlers<Group> {
  const stopping = new AbortController();
  const running = new Set<Promise<unknown>>();

  function forward(name: string): AnyHandler {
    return (params, context) => {
      const signal = AbortSignal.any([context.signal, stopping.signal]);
      const call = load().then((loaded: Record<string, AnyHandler>) =>
        loaded[name]?.(params, { ...context, signal }),
      );
      running.add(call);
      return call.finally(() => running.delete(call));
    };
  }

  const names = Object.keys(methods).filter((name) => groups.some((group) => name.startsWith(`${group}.`)));
  return {
    handlers: Object.fromEntries(names.map((name) => [name, forward(name)])) as Handlers<Group>,
    stop() {
      stopping.abort();
      return Promise.allSettled(running);
    },
  };
}
