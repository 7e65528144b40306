import { type Context, createContext, Script } from 'node:vm';
import { Worker } from 'node:worker_threads';
import { compilePattern } from '#core/clips/privacy.ts';

const baseTimeoutMs = 200;
const charactersPerMs = 20_000;
const maxLengthInPlace = 200_000;

const timeoutFor = (text: string): number => baseTimeoutMs + Math.ceil(text.length / charactersPerMs);

let sandbox: { context: Context; script: Script } | undefined;

/**
 * A pattern that times out counts as a match, so that it can neither hang the hub nor let a private copy
 * through.
 */
export function matchesAny(patterns: string[], text: string): boolean {
  if (patterns.length === 0) return false;
  // Only a script run in a context can be given a time limit.
  sandbox ??= { context: createContext(), script: new Script('test()') };
  sandbox.context.test = () => patterns.some((pattern) => compilePattern(pattern).test(text));
  try {
    return sandbox.script.runInContext(sandbox.context, {
      timeout: timeoutFor(text),
    });
  } catch {
    return true;
  } finally {
    sandbox.context.test = undefined;
  }
}

const threadSource = `
  const { parentPort, workerData: { patterns, text } } = require('node:worker_threads');
  parentPort.postMessage('started');
  parentPort.postMessage(patterns.some((pattern) => pattern.test(text)));`;

/** Like `matchesAny`, but a long text is tested on a thread of its own, so that the hub goes on reading copies. */
export async function matchesAnyOffThread(patterns: string[], text: string): Promise<boolean> {
  if (patterns.length === 0 || text.length <= maxLengthInPlace) return matchesAny(patterns, text);
  const thread = new Worker(threadSource, {
    eval: true,
    workerData: { patterns: patterns.map(compilePattern), text },
  });
  let timer: NodeJS.Timeout | undefined;
  return new Promise<boolean>((resolve) => {
    thread.on('error', () => resolve(true));
    thread.on('message', (reply: 'started' | boolean) => {
      if (reply === 'started') timer = setTimeout(resolve, timeoutFor(text), true);
      else resolve(reply);
    });
  }).finally(() => {
    clearTimeout(timer);
    void thread.terminate();
  });
}
