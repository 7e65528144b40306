// Switches a portable build to its staged version, if that comes up healthy. The launcher runs this before a start,
// as a process of its own, so that SmrtHub starts whatever happens here. `update.restart` runs it with
// `--then-start` and the arguments of that start.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { HubError } from '#core/errors.ts';
import type { UpdateNews } from '#core/protocol/state.ts';
import { toHubError } from '../../base/failure.ts';
import { entryPoint } from '../../base/installation.ts';
import { createLogger, errorFields } from '../../base/logs/logger.ts';
import { resolvePaths } from '../../base/paths.ts';
import { launch } from '../../base/process/programs.ts';
import { readKeyFile } from '../../features/encryption/key-file.ts';
import {
  changeUpdateRecord,
  lockUpdates,
  makeCurrent,
  readUpdateRecord,
  removeBuild,
} from '../../features/updates/folder.ts';
import { rejectedNews, updatedNews } from '../../features/updates/news.ts';
import { findUpdateSource } from '../../features/updates/source.ts';
import { type Build, programOf, readVersions } from '../../features/updates/versions.ts';
import { openSettings } from '../../store/settings/store.ts';
import { joinOrLock } from '../instance.ts';
import { copyData, settleData } from './data-copy.ts';
import { healthyVerdict, lockedVerdict } from './verdict.ts';

// A version that takes the whole machine down, or that the user keeps having to kill, is given up too.
const maxTrials = 3;
const lockWaitMs = 3000;
// A migration may rewrite all the data.
const [trialMs, slowestBytesPerMs] = [90_000, 2000];

const paths = resolvePaths();
const log = createLogger(paths, 'supervisor');

function printLine(line: string): void {
  process.stderr.write(`${line}\n`);
}

function tell({ title, detail }: Pick<UpdateNews, 'title' | 'detail'>): void {
  printLine(`${title}.\n${detail}`.trim());
}

/** Resolves to undefined if the build is healthy, and else to its verdict. */
async function runTrial(build: Build, timeoutMs: number): Promise<string | undefined> {
  const [node, program] = programOf(build, 'update-trial');
  // When its input closes, as it does if this process is killed, the trial ends its whole process group.
  const trial = spawn(node, [program], {
    detached: true,
    windowsHide: true,
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  let hasTimedOut = false;
  const timer = setTimeout(() => {
    hasTimedOut = true;
    trial.stdin.destroy();
    setTimeout(() => trial.kill('SIGKILL'), 5000).unref();
  }, timeoutMs);
  const [verdict] = await Promise.all([text(trial.stdout), once(trial, 'exit')]).catch(() => ['']);
  clearTimeout(timer);
  if (verdict === healthyVerdict) return undefined;
  if (hasTimedOut) return `It was not ready after ${Math.round(timeoutMs / 1000)} seconds.`;
  return verdict || 'It cannot run on this system.';
}

function reject(root: string, build: Build, reason: string): void {
  const rejected = { version: build.version, reason };
  log.warn('update.rejected', { version: build.version });
  tell(rejectedNews(rejected));
  try {
    changeUpdateRecord(root, { rejected, trials: undefined, problem: undefined });
  } finally {
    removeBuild(root, build);
  }
}

function needsKey(): HubError {
  return new HubError(
    'locked',
    'Trying it takes the key of your archive. Unlock SmrtHub and choose Restart in its window, or start it once with SMRTHUB_PASSPHRASE.',
  );
}

/** A version is never taken on without having opened the archive, because there is no going back afterwards. */
function refuseIfUntriable(): void {
  const keyFile = readKeyFile(paths);
  // A hub on trial would finish that work, which reaches the keyring and the backups, beyond the copy.
  if (keyFile && keyFile.state !== 'on')
    throw new HubError('busy', 'Encryption is still being turned on or off.');
  if (keyFile?.passphrase && !process.env.SMRTHUB_PASSPHRASE) throw needsKey();
}

async function tryBuild(root: string, build: Build): Promise<void> {
  const { version } = build;
  const { trials } = readUpdateRecord(root);
  const count = trials?.version === version ? trials.count : 0;
  if (count >= maxTrials) return reject(root, build, `Its start was cut short ${count} times.`);
  refuseIfUntriable();
  printLine(`Trying SmrtHub ${version}…`);
  const bytes = await copyData(paths);
  let failure: string | undefined;
  try {
    changeUpdateRecord(root, { trials: { version, count: count + 1 } });
    failure = await runTrial(build, trialMs + bytes / slowestBytesPerMs);
    if (!failure) makeCurrent(root, build);
  } finally {
    // After a kill here, the copy is restored, and a version that has become current migrates it again.
    await settleData(paths, readVersions(root).current.version === version ? 'keep' : 'restore');
  }
  if (failure === lockedVerdict) {
    changeUpdateRecord(root, { trials });
    throw needsKey();
  }
  if (failure) return reject(root, build, failure);
  log.info('update.applied', { version });
  tell(updatedNews(build));
  changeUpdateRecord(root, { trials: undefined, problem: undefined });
}

async function switchVersion(root: string): Promise<void> {
  // A second start waits here for the first, and then finds nothing staged.
  const instance = await joinOrLock(paths);
  if ('running' in instance) return instance.running.close();
  try {
    const unlock = await lockUpdates(root, lockWaitMs);
    const { staged } = readVersions(root);
    if (unlock && staged) await tryBuild(root, staged).finally(unlock);
  } finally {
    instance.release();
  }
}

// A closed output pipe must not end the switch.
process.stderr.on('error', () => {});

const source = findUpdateSource();
if ('root' in source && openSettings(paths, {}).values()['updates.mode'] !== 'off') {
  await switchVersion(source.root).catch((error: unknown) => {
    const problem = `The update waits for a later start. ${toHubError(error).message}`;
    log.warn('update.postponed', errorFields(error));
    printLine(problem);
    try {
      changeUpdateRecord(source.root, { problem });
    } catch {
      // The disk is full.
    }
  });
}

const [option, ...args] = process.argv.slice(2);
if (option === '--then-start') {
  // The key was only for the trial, and must not stay in the environment of a running app.
  delete process.env.SMRTHUB_PASSPHRASE;
  await launch(process.execPath, [entryPoint('launcher'), ...args]);
}
