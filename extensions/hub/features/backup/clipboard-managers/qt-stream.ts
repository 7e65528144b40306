import { HubError } from '#core/errors.ts';

/** Reads Qt's QDataStream at version 4.7: https://doc.qt.io/archives/qt-4.8/datastreamformat.html */
export interface QtStream {
  isAtEnd(): boolean;
  int(): number;
  bool(): boolean;
  bytes(): Buffer;
  string(): string;
  map(): Record<string, unknown>;
}

const nullLength = -1;
const maxDepth = 20;
/** The sizes of the variant types whose values are not needed, from Bool to Point. */
const skippedBytes: Record<number, number> = {
  1: 1,
  2: 4,
  3: 4,
  4: 8,
  5: 8,
  6: 8,
  7: 2,
  19: 16,
  21: 8,
  25: 8,
};

export function qtStream(data: Buffer): QtStream {
  let at = 0;

  function take(length: number): Buffer {
    if (length < 0 || at + length > data.length) throw damagedStream();
    at += length;
    return data.subarray(at - length, at);
  }

  const int = (): number => take(4).readInt32BE();
  const string = (): string => new TextDecoder('utf-16be', { ignoreBOM: true }).decode(bytes());

  function bytes(): Buffer {
    const length = int();
    return take(length === nullLength ? 0 : length);
  }

  function list<Value>(read: () => Value): Value[] {
    const values: Value[] = [];
    for (let left = int(); left > 0; left--) values.push(read());
    return values;
  }

  const map = (depth: number): Record<string, unknown> =>
    Object.fromEntries(list(() => [string(), variant(depth)]));

  function variant(depth: number): unknown {
    const type = int();
    // This byte says whether the value is null.
    take(1);
    if (depth > maxDepth) throw damagedStream();
    if (type === 0 || type === 10) return string();
    if (type === 8) return map(depth + 1);
    if (type === 9) return list(() => variant(depth + 1));
    if (type === 11) return list(string);
    return type === 12 ? bytes() : void take(skippedBytes[type] ?? -1);
  }

  return {
    isAtEnd: () => at === data.length,
    int,
    bool: () => take(1)[0] !== 0,
    bytes,
    string,
    map: () => map(0),
  };
}

export function damagedStream(): HubError {
  return new HubError('damaged', "CopyQ's file is damaged or cut short. Export the tabs from CopyQ again.");
}
