import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { suite } from 'uvu';
import * as assert from 'uvu/assert';
import { needProgram, Unmet } from './needs.ts';

// Everything a test starts is registered here, and ended when the test, or else the file, is over.
const scopes = [[]];

// A file that fails outside a test, or runs out of time, ends without unwinding.
const runningGroups = new Set();
process.on('SIGTERM', () => process.exit(1));
process.on('exit', () => {
  for (const pid of runningGroups) signalGroup(pid, 'SIGKILL');
});

/** The runner counts these lines as skipped tests. */
function reportUnmet(scope, error) {
  if (!(error instanceof Unmet)) throw error;
  console.log(`\nUnmet by the ${scope}: ${JSON.stringify(error.needs)}`);
}

export function defer(cleanUp) {
  scopes.at(-1).push(cleanUp);
}

async function unwind() {
  const pending = scopes.at(-1);
  while (pending.length > 0) await pending.pop()();
}

export async function scoped(task) {
  scopes.push([]);
  try {
    return await task();
  } finally {
    await unwind();
    scopes.pop();
  }
}

/** A uvu suite whose tests clean up after themselves, and are skipped when a `need` is not met. One per file. */
export function scopedSuite(name) {
  const inner = suite(name);
  inner.after(unwind);
  // What the file's own set-up throws arrives here.
  process.once('uncaughtException', async (error) => {
    if (error instanceof Unmet) reportUnmet('file', error);
    else {
      console.error(error);
      process.exit(1);
    }
    await unwind();
    process.exit(0);
  });
  const test = (title, body) => inner(title, () => scoped(body).catch((error) => reportUnmet('test', error)));
  /** A step among the tests, whose programs run until the file ends. */
  const between = (step) => inner('the set-up for the next tests', step);
  return Object.assign(test, { between, run: inner.run });
}

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'smrthub-test-'));
  defer(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** Starts a program in a process group of its own, which is ended with the scope. */
export function start(program, args, options = {}) {
  needProgram(program);
  const child = spawn(program, args, { detached: true, stdio: ['ignore', 'pipe', 'pipe'], ...options });
  const exited = once(child, 'exit');
  runningGroups.add(child.pid);
  const process_ = Object.assign(child, { exited, output: '' });
  for (const stream of [child.stdout, child.stderr]) {
    stream?.on('data', (chunk) => {
      process_.output += chunk;
    });
  }
  defer(async () => {
    signalGroup(child.pid, 'SIGTERM');
    const timer = setTimeout(() => signalGroup(child.pid, 'SIGKILL'), 5000);
    await exited;
    clearTimeout(timer);
    signalGroup(child.pid, 'SIGKILL');
    runningGroups.delete(child.pid);
    for (const stream of child.stdio) stream?.destroy();
  });
  return process_;
}

export function signalGroup(pid, signal) {
  try {
    if (process.platform === 'win32') spawnSync('taskkill', ['/t', '/f', '/pid', String(pid)]);
    else process.kill(-pid, signal);
  } catch {
    // It has already gone.
  }
}

export async function run(program, args, { input, ...options } = {}) {
  needProgram(program);
  const child = spawn(program, args, { timeout: 60_000, ...options });
  const [out, err] = [[], []];
  child.stdout.on('data', (chunk) => out.push(chunk));
  child.stderr.on('data', (chunk) => err.push(chunk));
  child.stdin.on('error', () => {}).end(input);
  const [status] = await once(child, 'close');
  const bytes = Buffer.concat(out);
  return { status, bytes, stdout: bytes.toString(), stderr: Buffer.concat(err).toString() };
}

/** Polls until the check gives something truthy without throwing. */
export async function eventually(check, timeoutMs = 20_000) {
  const deadline = performance.now() + timeoutMs;
  for (;;) {
    let failure = new Error(`Never became true: ${check}`);
    try {
      const value = await check();
      if (value) return value;
    } catch (error) {
      failure = error;
    }
    if (performance.now() > deadline) throw failure;
    await sleep(25);
  }
}

export async function failureOf(promise) {
  const error = await promise.then(
    () => undefined,
    (caught) => caught,
  );
  assert.ok(error, 'expected a failure');
  return error;
}

export function filesUnder(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}

export function isAlive(pid) {
  try {
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
