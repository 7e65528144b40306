import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import * as assert from 'uvu/assert';
import { processTree } from '../bench/processes.ts';
import { proseGenerator } from '../bench/prose.ts';
import { report } from '../bench/report.ts';
import { eventually, scoped } from '../tests/support/scope.ts';
import { installBuild, startUpdateServer, withMigration } from '../tests/support/updates.ts';

const preload = pathToFileURL(join(import.meta.dirname, 'kill-at-step.js'));

/**
 * Kills an update while it downloads, switches to a healthy version, or goes back from one that has ruined the
 * archive. Each kill comes at a random time or at a random step, and takes one process or all.
 */
export async function updateKills({ seed, updateKills: count }) {
  const { random } = proseGenerator(seed);
  const [healthy, ruinous] = [await startUpdateServer(), await startUpdateServer()];
  healthy.publish('2.0.0', withMigration('CREATE TABLE later (x)'));
  ruinous.publish('2.0.0', withMigration('DELETE FROM entries; DROP TABLE contents; DROP TABLE entries'));
  const phases = [
    { server: healthy, args: ['update', '--yes'], endsAt: '2.0.0' },
    { server: healthy, args: ['serve'], endsAt: '2.0.0' },
    { server: ruinous, args: ['serve'], endsAt: '1.0.0' },
  ];
  // An undisturbed run of each phase gives its length, in time and in steps.
  for (const phase of phases) phase.length = await scoped(() => measure(phase));
  let [kills, midTrial] = [0, 0];
  while (kills < count) {
    const phase = phases[kills % phases.length];
    const way = ['step', 'all', 'step', 'one'][Math.floor(random() * 4)];
    const outcome = await scoped(() => killOnce(phase, way, random));
    kills += Number(outcome.wasKilled);
    midTrial += Number(outcome.hadCopy);
  }
  report(`Broken installs in ${kills} kills during updating, ${midTrial} of them with the data copied`, '0');
}

async function prepare({ server, args }) {
  const build = installBuild(server.updates);
  const [saved] = await build.json(['save', '-'], { input: 'Saved before the update' });
  const [secret] = await build.json(['save', '-', '--title', 'Note'], { input: 'zyzzyva' });
  if (args[0] === 'serve') await build.json(['update', '--yes']);
  const log = build.file('steps', '');
  const begin = (step = 0) =>
    build.start(args, { NODE_OPTIONS: `--import=${preload}`, STEP_LOG: log, KILL_AT_STEP: String(step) });
  return { build, saved, secret, begin, steps: () => statSync(log).size };
}

const isOver = (running) =>
  running.exitCode !== null || running.signalCode !== null || running.output.includes('is running.');

async function measure(phase) {
  const { begin, steps } = await prepare(phase);
  const started = performance.now();
  const running = begin();
  await eventually(() => isOver(running), 120_000);
  return { ms: performance.now() - started, steps: steps() };
}

async function killOnce(phase, way, random) {
  const { build, saved, secret, begin, steps } = await prepare(phase);
  const step = way === 'step' ? 1 + Math.floor(random() * phase.length.steps) : 0;
  const running = begin(step);
  if (step) await eventually(() => steps() >= step || isOver(running), 120_000);
  else await sleep(random() * phase.length.ms);
  const wasKilled = step ? steps() >= step : !isOver(running);
  const tree = processTree(running.pid);
  for (const pid of way === 'one' ? [tree[Math.floor(random() * tree.length)]] : tree) kill(pid);
  const hadCopy = existsSync(build.paths.beforeUpdate);
  if (way === 'one') {
    // The others go on as they can. A hub that comes up is then stopped, as its user would stop it.
    await eventually(() => isOver(running), 120_000);
    running.kill();
  }
  await running.exited;

  // A command comes first, because it must find whole data without any start having repaired it. One that began
  // before a surviving process finished the switch is of the old version, and is rightly refused.
  if (way === 'one') await build.cli(['search', 'update']);
  await build.json(['forget', secret.id, '--confirm']);
  const [later] = await build.json(['save', '-'], { input: 'Saved after the kill' });
  assert.equal(build.traces('zyzzyva'), []);
  if (phase.args[0] === 'update') await build.json(['update', '--yes']);
  const hub = await build.serve();
  // The one process that was killed may have been the new version on trial, which is then given up.
  const { news } = await hub.call('update.status', {});
  assert.is(
    hub.version,
    way === 'one' && news[0]?.kind === 'rejected' ? '1.0.0' : phase.endsAt,
    hub.supervisor.output,
  );
  assert.equal((await hub.search()).map(({ id }) => id).sort(), [saved.id, later.id].sort());
  await build.json(['verify']);
  await hub.stop();
  assert.not.ok(readdirSync(build.home).includes('BeforeUpdate'));
  return { wasKilled, hadCopy: wasKilled && hadCopy };
}

function kill(pid) {
  try {
    process.kill(pid, 'SIGKILL');
  } catch {
    // It has already gone.
  }
}
