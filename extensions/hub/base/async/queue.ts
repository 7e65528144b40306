export interface Queue {
  /** Runs the task once all earlier tasks have succeeded or failed. */
  run<Value>(task: () => Value | Promise<Value>): Promise<Value>;
  /** Resolves when the tasks queued so far have ended. */
  drained(): Promise<unknown>;
}

export function createQueue(): Queue {
  let last: Promise<unknown> = Promise.resolve();
  return {
    run(task) {
      const result = last.then(task);
      last = result.then(
        () => {},
        () => {},
      );
      return result;
    },
    drained: () => last,
  };
}
