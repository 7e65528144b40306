import { closeSync, fsyncSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { connectSocket } from '../extensions/hub/transport/socket-client.ts';
import { startDesktop } from '../tests/support/desktop.ts';
import { createInstance } from '../tests/support/instance.ts';
import { createKeyboard } from '../tests/support/keyboard.ts';
import { defer } from '../tests/support/scope.ts';
import { proseGenerator } from './prose.ts';
import { percentile, report, spread } from './report.ts';

const rounds = 100;

/** From the key press to the hub's notice, which follows the sync of the file, its folder and the archive. */
export default async function save() {
  const desktop = await startDesktop();
  const instance = createInstance(desktop.env);
  const hub = await instance.serve();
  const keyboard = await createKeyboard(desktop);
  const listener = await connectSocket(instance.paths.socket);
  defer(listener.close);
  let noticed = () => {};
  listener.subscribe(({ event }) => event === 'notice' && noticed());
  const prose = proseGenerator(1);
  const [saves, bare] = [[], []];

  for (let round = 0; round < rounds; round++) {
    const text = prose.text(10_000);
    await desktop.copy(text);
    await hub.source();
    await sleep(30);
    let started = performance.now();
    await new Promise((resolve) => {
      noticed = resolve;
      keyboard.chord('S');
    });
    saves.push(performance.now() - started);

    await sleep(30);
    started = performance.now();
    const file = openSync(join(instance.work, `bare-${round}.txt`), 'wx');
    writeSync(file, text);
    fsyncSync(file);
    closeSync(file);
    bare.push(performance.now() - started);
  }
  const allSaved = instance.savedFiles().length === rounds;
  report(
    'Hotkey to durable file, 10 KB',
    spread(saves),
    'p95 ≤ 50 ms',
    allSaved && percentile(saves, 0.95) <= 50,
  );
  report('A bare write and fsync of the same', spread(bare));
}
