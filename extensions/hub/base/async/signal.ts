/** One kind of event with any number of listeners. */
export interface Signal<Value> {
  emit(value: Value): void;
  /** Returns a function that removes the listener. */
  on(listener: (value: Value) => void): () => void;
}

export function createSignal<Value = void>(): Signal<Value> {
  const listeners = new Set<(value: Value) => void>();
  return {
    emit(value) {
      for (const listener of [...listeners]) listener(value);
    },
    on(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}
