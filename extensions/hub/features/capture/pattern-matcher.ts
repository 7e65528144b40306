import { type Context, createContext, Script } from 'node:vm';
import { compilePattern } from '#core/clips/privacy.ts';

const baseTimeoutMs = 200;
const charactersPerMs = 20_000;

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
      timeout: baseTimeoutMs + Math.ceil(text.length / charactersPerMs),
    });
  } catch {
    return true;
  } finally {
    sandbox.context.test = undefined;
  }
}
