import { type Accessor, createEffect, createSignal, onCleanup } from 'solid-js';

export interface Answer<Value> {
  value?: Value;
  error?: string;
}

/**
 * Asks again whenever something that `ask` read changes, and keeps the last answer on show meanwhile. To spare the hub
 * while keys are pressed in a run, `ask` returns the request, which is made `delayMs` later.
 */
export function createAnswer<Value>(
  ask: () => (() => Promise<Value>) | false | undefined,
  delayMs = 0,
): Accessor<Answer<Value>> {
  const [answer, setAnswer] = createSignal<Answer<Value>>({});
  createEffect(() => {
    const request = ask();
    if (!request) return void setAnswer({});
    let current = true;
    const timer = setTimeout(async () => {
      const next = await request().then(
        (value) => ({ value }),
        ({ message }: Error) => ({ error: message }),
      );
      if (current) setAnswer(next);
    }, delayMs);
    onCleanup(() => {
      current = false;
      clearTimeout(timer);
    });
  });
  return answer;
}
