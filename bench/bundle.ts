import { randomBytes, randomUUID } from 'node:crypto';
import { appendFileSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startDesktop } from '../tests/support/desktop.ts';
import { bin, createInstance } from '../tests/support/instance.ts';
import { createKeyboard } from '../tests/support/keyboard.ts';
import { start } from '../tests/support/scope.ts';
import { cpuMilliseconds, processTree, pssMegabytes } from './processes.ts';
import { proseGenerator } from './prose.ts';
import { formatPercentiles, report, timed } from './report.ts';

const components = ['hub', 'clipboard-monitor', 'trigger-manager', 'cli', 'hub-window'];
const bytesPerComponent = 20e6;

/**
 * Times `smrthub bundle` while the hub saves by hotkey. Memory covers the command and all the hub's
 * processes.
 */
export default async function bundle() {
  const desktop = await startDesktop();
  const instance = createInstance({ ...desktop.env, SMRTHUB_LOG_MAX_BYTES: '100000000' });
  const prose = proseGenerator(1);
  for (const component of components) writeLogs(instance.paths.logs(component), component, prose);
  const hub = await instance.serve();
  const clips = Array.from({ length: 1000 }, () => JSON.stringify({ text: prose.text(1000) }));
  await hub.call('archive.import', { path: instance.file('clips.jsonl', clips.join('\n')) });
  const keyboard = await createKeyboard(desktop);

  const started = performance.now();
  const command = start(process.execPath, [bin, '--json', 'bundle'], { env: instance.env });
  const ended = command.exited.then(() => performance.now());
  let megabytes = 0;
  const cpu = new Map();
  const sampler = setInterval(() => {
    const pids = [hub.supervisor.pid, command.pid].flatMap(processTree);
    megabytes = Math.max(megabytes, pssMegabytes(pids));
    for (const pid of processTree(hub.pid).slice(1))
      cpu.set(pid, Math.max(cpu.get(pid) ?? 0, cpuMilliseconds([pid])));
  }, 200);
  const saves = [];
  while (command.exitCode === null) {
    await desktop.copy(prose.text(1000));
    await hub.source();
    saves.push(await timed(() => hub.noticeAfter(() => keyboard.chord('S'))));
    await sleep(300);
  }
  clearInterval(sampler);

  const seconds = ((await ended) - started) / 1000;
  const { path } = JSON.parse(command.output);
  const { stdout } = await desktop.run('unzip', ['-p', path, 'manifest.json']);
  const { files, redaction } = JSON.parse(stdout);
  const isWhole =
    files.reduce((sum, { bytes }) => sum + bytes, 0) > 95e6 &&
    (await instance.cli(['verify', path])).status === 0;
  const work = `${(Math.max(...cpu.values()) / 1000).toFixed(1)} s of CPU, ${redaction.total} redactions, a ZIP of ${(readFileSync(path).length / 1e6).toFixed(0)} MB`;
  report('100 MB of logs bundled', `${seconds.toFixed(1)} s (${work})`, '≤ 15 s', isWhole && seconds <= 15);
  report('Peak memory meanwhile', `${megabytes.toFixed(0)} MB PSS`, '≤ 250 MB', megabytes <= 250);
  report(
    'Hotkey saves meanwhile',
    `${saves.length}, ${formatPercentiles(saves)}`,
    'all answered',
    instance.savedFiles().length === saves.length,
  );
}

/** Writes JSON and text logs as the logger does. One line in ten has something to redact. */
function writeLogs(folder, component, prose) {
  mkdirSync(folder, { recursive: true });
  for (let [bytes, number] = [0, 0]; bytes < bytesPerComponent; ) {
    let [json, text] = ['', ''];
    for (const end = number + 1000; number < end; number++) {
      const time = new Date(Date.now() - 86_400_000 + number * 100).toISOString();
      const fields = {
        correlationId: randomUUID(),
        method: 'save.clipboard',
        id: randomBytes(8).toString('hex'),
        type: 'text',
        ms: number % 977,
      };
      if (number % 10 === 0)
        fields.detail = `${prose.text(40).replaceAll('\n', ' ')} user${number}@example.org 10.1.${number % 256}.7 /home/jo/notes/${number}.txt`;
      json += `${JSON.stringify({ time, level: 'info', component, event: 'save.completed', pid: 4242, ...fields })}\n`;
      text += `${time} INFO save.completed ${Object.entries(fields)
        .map((pair) => pair.join('='))
        .join(' ')}\n`;
    }
    appendFileSync(join(folder, `${component}-log.1.json`), json);
    appendFileSync(join(folder, `${component}-log.1.txt`), text);
    bytes += Buffer.byteLength(json + text);
  }
}
