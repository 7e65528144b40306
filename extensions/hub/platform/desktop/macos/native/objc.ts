// Sends Objective-C messages. On Apple silicon, objc_msgSend must be called with each method's exact
// signature.
import koffi from 'koffi';
import type { Pointer } from '../../native/memory.ts';

type Argument = Pointer | number | string | Uint8Array;

export function framework(name: string): ReturnType<typeof koffi.load> {
  return koffi.load(`/System/Library/Frameworks/${name}.framework/${name}`);
}

framework('AppKit');
const runtime = koffi.load('/usr/lib/libobjc.A.dylib');
const selectorOf = runtime.func('void *sel_registerName(const char *name)');
const pushPool = runtime.func('void *objc_autoreleasePoolPush()');
const popPool = runtime.func('void objc_autoreleasePoolPop(void *pool)');
const signatures = new Map<string, (...args: Argument[]) => unknown>();

export const classNamed: (name: string) => Pointer = runtime.func('void *objc_getClass(const char *name)');

function send(returns: string, receiver: Pointer, selector: string, args: Argument[]): unknown {
  const types = args.map((value) =>
    typeof value === 'number' ? 'long' : typeof value === 'string' ? 'const char *' : 'void *',
  );
  const key = String([returns, ...types]);
  const method = signatures.get(key) ?? runtime.func('objc_msgSend', returns, ['void *', 'void *', ...types]);
  signatures.set(key, method);
  return method(receiver, selectorOf(selector), ...args);
}

// A message to nil gives nil, zero or false.
export const object = (receiver: Pointer, selector: string, ...args: Argument[]): Pointer =>
  send('void *', receiver, selector, args) as Pointer;
export const integer = (receiver: Pointer, selector: string, ...args: Argument[]): number =>
  Number(send('long', receiver, selector, args));
export const flag = (receiver: Pointer, selector: string, ...args: Argument[]): boolean =>
  send('bool', receiver, selector, args) as boolean;

export function nsString(text: string): Pointer {
  return object(classNamed('NSString'), 'stringWithUTF8String:', text);
}

export function textOf(string: Pointer): string {
  return (send('const char *', string, 'UTF8String', []) as string | null) ?? '';
}

export function itemsOf(array: Pointer): Pointer[] {
  return Array.from({ length: integer(array, 'count') }, (_, index) =>
    object(array, 'objectAtIndex:', index),
  );
}

/** Runs a task in an autorelease pool, because Node has no run loop to release Cocoa's objects. */
export function withAutoreleasePool<Value>(task: () => Value): Value {
  const pool = pushPool();
  try {
    return task();
  } finally {
    popPool(pool);
  }
}
