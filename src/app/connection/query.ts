import { type Accessor, createEffect, createSignal, onCleanup } from 'solid-js';

export interface QueryState<Value> {
  value?: Value;
  error?: string;
}

/**
 * Runs a request, and runs it again whenever a signal read by `prepare` changes. The last result stays
 * visible meanwhile. `prepare` returns the request, which is debounced by `delayMs`.
 */
export function createQuery<Value>(
  prepare: () => (() => Promise<Value>) | false | undefined,
  delayMs = 0,
): Accessor<QueryState<Value>> {
  const [state, setState] = createSignal<QueryState<Value>>({});
  createEffect(() => {
    const request = prepare();
    if (!request) return void setState({});
    let current = true;
    const timer = setTimeout(async () => {
      const next = await request().then(
        (value) => ({ value }),
        ({ message }: Error) => ({ error: message }),
      );
      if (current) setState(next);
    }, delayMs);
    onCleanup(() => {
      current = false;
      clearTimeout(timer);
    });
  });
  return state;
}
