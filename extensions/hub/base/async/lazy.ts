/** A value that is made when it is first asked for. */
export interface Lazy<Value> {
  get(): Promise<Value>;
  /** The value if it has been asked for, without making it. */
  ifRequested(): Promise<Value> | undefined;
}

export function lazy<Value>(make: () => Promise<Value>): Lazy<Value> {
  let value: Promise<Value> | undefined;
  return {
    get() {
      value ??= make().catch((error: unknown) => {
        // The cause may be put right before the next call.
        value = undefined;
        throw error;
      });
      return value;
    },
    ifRequested: () => value,
  };
}
