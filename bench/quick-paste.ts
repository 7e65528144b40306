import { setTimeout as sleep } from 'node:timers/promises';
import { startDesktop } from '../tests/support/desktop.ts';
import { createInstance } from '../tests/support/instance.ts';
import { runtime } from '../tests/support/needs.ts';
import { eventually } from '../tests/support/scope.ts';
import { proseGenerator } from './prose.ts';
import { formatPercentiles, percentile, report } from './report.ts';
import { watchScreen } from './screen.ts';

const [entries, rounds] = [10_000, 40];
// The light theme's selected row, in a column of pixels that crosses only the list.
const [selectedColour, listColumn] = ['d9ebe9', [1700, 100, 1, 200]];

export default async function quickPaste() {
  if (!runtime) return report('Quick paste', 'not measured: it needs the Neutralino runtime');
  const desktop = await startDesktop({ bus: true, size: '1920x900' });
  const screen = await watchScreen(desktop);
  const instance = createInstance({ ...desktop.env, NEUTRALINO_BIN: runtime });
  const { text } = proseGenerator(5);
  const lines = Array.from({ length: entries }, () => JSON.stringify({ text: text(80), pinned: false }));
  await instance.json(['import', instance.file('entries.jsonl', lines.join('\n'))]);
  const hub = await instance.serve([]);
  await desktop.focus('SmrtHub');
  desktop.start('zenity', ['--entry', '--hide-text', '--title', 'Form']);
  await desktop.focus('Form');
  await desktop.run('wmctrl', ['-r', 'Form', '-e', '0,0,0,-1,-1']);
  await desktop.run('xdotool', ['mousemove', '1400', '100']);
  await sleep(3000);
  // The part of the form's field that the pasted text fills, past its blinking caret.
  const field = [40, 66, 100, 14];

  for (const state of ['shown', 'hidden']) {
    if (state === 'hidden') {
      for (const _ of ['collapse', 'hide']) await hub.call('window.toggle', {});
      await eventually(async () => !(await desktop.windowTitles()).includes('SmrtHub'));
    }
    const [listed, pasted] = [[], []];
    for (let round = 0; round < rounds; round++) {
      listed.push(
        await screen.timeToColour(
          listColumn,
          selectedColour,
          () => screen.press('Super', 'Shift', 'v'),
          1000,
        ),
      );
      await sleep(400);
      pasted.push(await screen.timeToColour(field, '000000', () => screen.press('Enter'), 1000));
      await sleep(300);
      await desktop.press('ctrl+a', 'BackSpace');
      await sleep(300);
    }
    reportTimes(`Quick-paste key to the list painted, window ${state}`, listed);
    reportTimes(`Enter to the text in the other app, window ${state}`, pasted);
  }
}

function reportTimes(measure, all) {
  const times = all.map((time) => time ?? Number.POSITIVE_INFINITY);
  report(measure, formatPercentiles(times), 'p95 ≤ 100 ms', percentile(times, 0.95) <= 100);
}
