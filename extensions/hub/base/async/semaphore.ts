export interface Semaphore {
  /** Runs a task once it can take `permits`, in order of arrival. A task cancelled while waiting never runs. */
  run<Value>(permits: number, signal: AbortSignal, task: () => Promise<Value>): Promise<Value>;
}

export function createSemaphore(capacity: number): Semaphore {
  const waiting = new Set<{ permits: number; enter(): void }>();
  let free = capacity;

  function admit(): void {
    for (const waiter of waiting) {
      if (waiter.permits > free) return;
      free -= waiter.permits;
      waiting.delete(waiter);
      waiter.enter();
    }
  }

  return {
    async run(permits, signal, task) {
      signal.throwIfAborted();
      const turn = Promise.withResolvers<void>();
      const waiter = { permits, enter: turn.resolve };
      const giveUp = (): void => {
        if (waiting.delete(waiter)) turn.reject(signal.reason);
        admit();
      };
      signal.addEventListener('abort', giveUp);
      waiting.add(waiter);
      admit();
      await turn.promise.finally(() => signal.removeEventListener('abort', giveUp));
      try {
        return await task();
      } finally {
        free += permits;
        admit();
      }
    },
  };
}
