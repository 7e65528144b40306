import { setTimeout as sleep } from 'node:timers/promises';
import { findAction } from '#core/actions.ts';
import { doubtNotes } from '#core/documents/doubt.ts';
import { commandOffer } from '#core/documents/languages.ts';
import { HubError } from '#core/errors.ts';
import type { RunReport, TextOutcome } from '#core/protocol/extraction.ts';
import { entryPoint } from '../../base/installation.ts';
import { launch } from '../../base/process/programs.ts';
import { resolveTypedPath } from '../../base/typed-path.ts';
import { hasDisplay } from '../../platform/runtime/browser.ts';
import { isRunning, withRunningHub } from '../connection.ts';
import type { Terminal } from '../terminal.ts';

const startWaitMs = 90_000;
const pathKeys = ['path', 'file', 'out'];

/** `--action VERB [--key value…]`, or the same as `VERB?key=value`. */
export async function runAction(terminal: Terminal, [target = '', ...rest]: string[]): Promise<void> {
  const [verb = '', query] = target.split(/\?(.*)/s);
  const action = findAction(verb.toLowerCase());
  if (!action)
    throw new HubError('usage', `There is no action "${verb}". Run "smrthub actions" to see them.`);
  const args = { ...Object.fromEntries(new URLSearchParams(query)), ...parseArguments(rest) };
  // Paths are made absolute, because the hub has a different working folder.
  for (const key of pathKeys)
    if (typeof args[key] === 'string' && args[key]) args[key] = resolveTypedPath(args[key]);

  if (!(await isRunning(terminal))) {
    if (action.method === 'hub.exit') return terminal.result(null);
    if (hasDisplay()) await startInBackground(terminal);
  }
  const result = await withRunningHub(terminal, (call) => call('action.run', { verb: action.verb, args }));
  const {
    files,
    problems = [],
    failed,
    found,
    notes = [],
    missingLanguage,
  } = Object(result) as Partial<RunReport & TextOutcome>;
  for (const { file, message } of problems) terminal.note(`smrthub: ${file}: ${message}`);
  for (const note of [...notes, ...doubtNotes(Object(result))]) terminal.note(`smrthub: ${note}`);
  if (missingLanguage) terminal.note(`smrthub: ${commandOffer(missingLanguage)}`);
  else if (found === 'nothing') terminal.note('smrthub: No text found.');
  if (failed) process.exitCode = 1;
  const named = Array.isArray(files)
    ? files
    : [result].flat().flatMap((item) => Object(item).sessionId ?? []);
  await terminal.result(result, named.length > 0 ? named.join('\n') : undefined);
}

/** A key with no value is a switch. */
function parseArguments(words: string[]): Record<string, string | boolean> {
  const args: Record<string, string | boolean> = {};
  for (let index = 0; index < words.length; index++) {
    const [, key, inline] = /^--([a-z][\w-]*)(?:=(.*))?$/is.exec(words[index] ?? '') ?? [];
    if (!key) throw new HubError('usage', 'An action takes its arguments as --key value.');
    const hasValue = inline === undefined && words[index + 1]?.startsWith('--') === false;
    args[key] = inline ?? (hasValue ? (words[++index] ?? '') : true);
  }
  return args;
}

/**
 * Starts the app as a detached process, so that a desktop shortcut works when it is not running and can then
 * exit.
 */
async function startInBackground(terminal: Terminal): Promise<void> {
  const flags = Object.entries(terminal.flags).map(([key, value]) => `--set=${key}=${value}`);
  await launch(process.execPath, [entryPoint('launcher'), ...flags]);
  const deadline = performance.now() + startWaitMs;
  while (performance.now() < deadline && !(await isRunning(terminal))) await sleep(50);
}
