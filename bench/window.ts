import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { packageRoot } from '../extensions/hub/base/installation.ts';
import { resolvePaths } from '../extensions/hub/base/paths.ts';
import { findRuntime } from '../extensions/hub/platform/runtime/runtime.ts';
import { startDesktop } from '../tests/support/desktop.ts';
import { bin, createInstance } from '../tests/support/instance.ts';
import { createOwner } from '../tests/support/owner.ts';
import { eventually, scoped, start } from '../tests/support/scope.ts';
import { emptyApp, selectedColour } from './empty-window.ts';
import { proseGenerator } from './prose.ts';
import { formatPercentiles, percentile, report } from './report.ts';
import { watchScreen } from './screen.ts';

const [entries, launches, copies, words] = [100_000, 7, 100, 25];
// The window opens centred, so this column of pixels crosses its list.
const wholeHeight = [600, 0, 1, 800];

export default async function window() {
  const folder = join(packageRoot, 'resources/window');
  const scripts = readFileSync(join(folder, 'index.html'), 'utf8').match(/assets\/[^"]+\.js/g);
  const kilobytes =
    scripts.reduce((sum, path) => sum + gzipSync(readFileSync(join(folder, path))).length, 0) / 1000;
  report('First-screen script', `${kilobytes.toFixed(0)} KB gzipped`, '≤ 120 KB', kilobytes <= 120);

  const runtime = findRuntime(resolvePaths()).path;
  if (!runtime) return report('The window', 'not measured: it needs the Neutralino runtime');
  const desktop = await startDesktop({ bus: true, size: '1400x800' });
  const screen = await watchScreen(desktop);
  const instance = createInstance({ ...desktop.env, NEUTRALINO_BIN: runtime });
  const { random, word, text } = proseGenerator(3);
  const lines = Array.from({ length: entries }, (_, index) =>
    JSON.stringify({ text: `${text(20 * 100 ** random())}${index}` }),
  );
  await instance.json(['import', instance.file('entries.jsonl', lines.join('\n'))], { timeout: 300_000 });

  const launch = () =>
    screen.timeToColour(
      wholeHeight,
      selectedColour,
      () => void start(process.execPath, [bin], { env: instance.env }),
    );
  const gone = () => eventually(async () => !(await desktop.windowTitles()).includes('SmrtHub'));
  const [ours, empty] = [[], []];
  // The first launch of each app warms the caches, and is not counted.
  for (let round = 0; round <= launches; round++) {
    await scoped(async () => {
      empty.push(await screen.timeToColour(wholeHeight, selectedColour, emptyApp(instance, runtime)));
    });
    await gone();
    await sleep(500);
    ours.push(await launch());
    if (!ours.at(-1) || !empty.at(-1))
      throw new Error(`The ${ours.at(-1) ? 'empty' : 'SmrtHub'} window never appeared.`);
    if (round === 0) await sleep(2000).then(() => dismissWelcome(desktop));
    if (round === launches) break;
    await instance.json(['--action', 'exit-smrthub']);
    await gone();
    await sleep(500);
  }

  const [usable, bare] = [percentile(ours.slice(1), 0.5), percentile(empty.slice(1), 0.5)];
  report(
    'Launch to first results, against an empty window',
    `${(usable / bare).toFixed(2)}× (${usable.toFixed(0)} ms against ${bare.toFixed(0)} ms)`,
    '≤ 1.4×',
    usable <= bare * 1.4,
  );

  await sleep(2000);
  const owner = await createOwner(desktop);
  await desktop.focus('SmrtHub');
  const [left, top] = await originOf(desktop);
  const barTimes = [];
  for (let index = 0; index < copies; index++) {
    barTimes.push(
      await screen.timeToChange([left + 60, top + 214, 200, 12], () =>
        owner.offer({ UTF8_STRING: `${index} ${text(200)}` }),
      ),
    );
    await sleep(300);
  }
  reportTimes('Copy to bars painted', barTimes);

  const keyTimes = [];
  for (let index = 0; index < words; index++) {
    // With a filter in the box no action is listed, so the rows change only when the hub has answered.
    await desktop.press('ctrl+a');
    await desktop.run('xdotool', ['type', 'type:text ']);
    await sleep(700);
    for (const letter of word().replace(/[^a-z].*/, '')) {
      await sleep(300);
      keyTimes.push(await screen.timeToChange([left + 100, top + 300, 260, 90], () => screen.press(letter)));
    }
  }
  reportTimes(`Keystroke to results painted, ${entries} entries`, keyTimes);
}

/** An action that changes no pixel counts as the slowest. */
function reportTimes(measure, all) {
  const times = all.map((time) => time ?? Number.POSITIVE_INFINITY);
  const changed = times.filter(Number.isFinite).length;
  report(
    measure,
    `${formatPercentiles(times)}; ${changed} of ${all.length} changed the pixels`,
    'p95 ≤ 50 ms',
    percentile(times, 0.95) <= 50,
  );
}

async function originOf(desktop) {
  const id = (await desktop.run('xdotool', ['getactivewindow'])).stdout.trim();
  return (await desktop.run('xwininfo', ['-id', id])).stdout
    .match(/(?<=Absolute upper-left .: +)\d+/g)
    .map(Number);
}

async function dismissWelcome(desktop) {
  await desktop.focus('SmrtHub');
  const [left, top] = await originOf(desktop);
  await desktop.run('xdotool', [
    'mousemove',
    `${left + 654}`,
    `${top + 281}`,
    'click',
    '1',
    'mousemove',
    '1300',
    '700',
    'sleep',
    '1',
  ]);
}
