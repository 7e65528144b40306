import { setTimeout as sleep } from 'node:timers/promises';
import { startDesktop } from '../tests/support/desktop.ts';
import { createInstance } from '../tests/support/instance.ts';
import { report } from './report.ts';

const copies = 200;
const gapMs = 20;

export default async function capture() {
  const desktop = await startDesktop();
  const hub = await createInstance(desktop.env).serve();
  const started = performance.now();
  for (let index = 0; index < copies; index++) {
    desktop
      .start('xclip', ['-quiet', '-selection', 'clipboard'], { stdio: ['pipe', 'ignore', 'ignore'] })
      .stdin.end(`burst copy ${index}`);
    await sleep(started + (index + 1) * gapMs - performance.now());
  }
  await sleep(500);
  const kept = (await hub.search('burst')).length;
  report(`${copies} copies, ${gapMs} ms apart`, `${kept} kept`, 'none lost', kept === copies);
}
