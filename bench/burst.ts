import { setTimeout as sleep } from 'node:timers/promises';

/** Makes each copy with an xclip of its own, and then leaves time to store them. */
export async function copyInBurst(desktop, word, copies, gapMs) {
  const started = performance.now();
  for (let index = 0; index < copies; index++) {
    desktop
      .start('xclip', ['-quiet', '-selection', 'clipboard'], { stdio: ['pipe', 'ignore', 'ignore'] })
      .stdin.end(`${word} copy ${index}`);
    await sleep(Math.max(0, started + (index + 1) * gapMs - performance.now()));
  }
  await sleep(3000);
}
