/** A value that is created on first use. */
export interface Lazy<Value> {
  get(): Promise<Value>;
  /** Returns the value if it has already been requested, without creating it. */
  ifRequested(): Promise<Value> | undefined;
}

export function lazy<Value>(make: () => Promise<Value>): Lazy<Value> {
  let value: Promise<Value> | undefined;
  return {
    get() {
      value ??= make().catch((error: unknown) => {
        // A failure is not cached, because its cause may be fixed before the next call.
        value = undefined;
        throw error;
      });
      return value;
    },
    ifRequested: () => value,
  };
}
