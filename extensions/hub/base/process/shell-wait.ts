// A Node process that only waits for a child still holds some 12 MB, and a shell next to nothing. So on Linux the
// waiting process turns into a shell, and back into Node when the child ends. Its process id stays the same.
import { existsSync } from 'node:fs';
import { constants } from 'node:os';
import { entryPoint } from '../installation.ts';

export interface Program {
  path: string;
  args: string[];
  /** The variables that differ from this process's. */
  env: Record<string, string>;
  cwd?: string;
}

export interface Ending {
  /** The child's exit code, or the name of the signal that ended it. */
  exit: number | string;
  /** The child had sent `readySignal`. */
  wasReady: boolean;
  /** The waiting process was told to stop, and passed that on to the child. */
  wasStopped: boolean;
}

interface Saved<State> {
  state: State;
  env: Record<string, string | null>;
}

export const readySignal = 'SIGUSR2';

const shell = '/bin/sh';

// A trap interrupts `wait`, which is therefore repeated until it returns undisturbed.
const script = `
_saved=$SMRTHUB_WAITING _node=$1 _resume=$2 _folder=$3 _ready=0 _stopped=0 _child=
unset SMRTHUB_WAITING
shift 3
trap '_trapped=1 _stopped=1; kill $_child 2>/dev/null' INT TERM HUP
trap '_trapped=1 _ready=1' USR2
(if [ "$_folder" ]; then cd "$_folder"; fi; exec "$@") &
_child=$!
if [ $_stopped = 1 ]; then kill $_child; fi
while _trapped=; wait $_child 2>/dev/null; _status=$?; [ "$_trapped" ]; do :; done
SMRTHUB_WAITING=$_saved exec "$_node" "$_resume" $_status $_ready $_stopped`;

export function canWaitInShell(): boolean {
  return process.platform === 'linux' && process.execve !== undefined && existsSync(shell);
}

/** Runs a program. When it ends, this process starts again at the `resume` entry, where `resumed` gives `state`. */
export function waitInShell({ path, args, env, cwd = '' }: Program, state: object): never {
  const before = Object.fromEntries(Object.keys(env).map((name) => [name, process.env[name] ?? null]));
  const saved: Saved<object> = { state, env: before };
  process.execve?.(
    shell,
    ['smrthub', '-c', script, 'smrthub', process.execPath, entryPoint('resume'), cwd, path, ...args],
    { ...process.env, ...env, SMRTHUB_WAITING: JSON.stringify(saved) },
  );
  throw new Error('This Node cannot replace its process.');
}

export function resumed<State>(): { state: State; ending: Ending } {
  const { state, env }: Saved<State> = JSON.parse(process.env.SMRTHUB_WAITING ?? '');
  for (const [name, value] of Object.entries({ ...env, SMRTHUB_WAITING: null })) {
    if (value === null) delete process.env[name];
    else process.env[name] = value;
  }
  const [status = 1, ready, stopped] = process.argv.slice(2).map(Number);
  // A shell reports a signal as 128 plus its number.
  const signal = Object.entries(constants.signals).find(([, number]) => number === status - 128)?.[0];
  return { state, ending: { exit: signal ?? status, wasReady: ready === 1, wasStopped: stopped === 1 } };
}
