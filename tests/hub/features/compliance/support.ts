import { appendFileSync, mkdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { unzipSync } from 'fflate';
import { createInstance } from '../../../support/instance.ts';

/** An instance with a running hub whose timers are off, so that only the test makes things happen. */
export async function servedInstance(env = {}) {
  const instance = createInstance({
    SMRTHUB_GUARD_INTERVAL_SECONDS: '86400',
    SMRTHUB_RETENTION_VERIFIER_ENABLED: 'false',
    ...env,
  });
  const hub = await instance.serve();
  let count = 0;
  return {
    ...instance,
    hub,
    call: hub.call,
    evidencePaths: instance.paths.evidence,
    save: (text, options = {}) =>
      hub.call('save.file', { path: instance.file(`input-${++count}`, text), unnamed: true, ...options }),
  };
}

export function append(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  appendFileSync(path, content);
}

/** A ZIP's files, in its order. */
export function unpack(path) {
  return Object.fromEntries(
    Object.entries(unzipSync(readFileSync(path))).map(([name, bytes]) => [name, Buffer.from(bytes)]),
  );
}

export function readJson(...path) {
  return JSON.parse(readFileSync(join(...path), 'utf8'));
}

/** Adds a policy, which by default makes every save due, and enforces it once. */
export async function removeDue({ call }, policy = { days: 0 }) {
  await call('retention.addPolicy', policy);
  await call('retention.preview', {});
  await call('retention.enforce', { on: true });
  return call('retention.run', {});
}
