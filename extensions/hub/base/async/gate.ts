export interface Gate {
  /** Runs a task once it can take `permits`, in order of arrival. A task cancelled while waiting never runs. */
  run<Value>(places: number, signal: AbortSignal, task: () => Promise<Value>): Promise<Value>;
}

export function createGate(capacity: number): Gate {
  const waiting = new Set<{ places: number; enter(): void }>();
  let free = capacity;

  function admit(): void {
    for (const waiter of waiting) {
      if (waiter.places > free) return;
      free -= waiter.places;
      waiting.delete(waiter);
      waiter.enter();
    }
  }

  return {
    async run(places, signal, task) {
      signal.throwIfAborted();
      const turn = Promise.withResolvers<void>();
      const waiter = { places, enter: turn.resolve };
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
        free += places;
        admit();
      }
    },
  };
}
