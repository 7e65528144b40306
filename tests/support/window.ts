import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { AxeBuilder } from '@axe-core/playwright';
import * as assert from 'uvu/assert';
import { createInstance } from './instance.ts';
import { defer, eventually } from './scope.ts';

/** A hub on the desktop with its window in the viewer. What it asks the desktop to open is noted in `opened`. */
export async function openWindow(desktop, viewer, prepare = () => {}) {
  const instance = createInstance({ ...desktop.env, SMRTHUB_WINDOW_MODE: 'address' });
  const record = join(instance.work, 'opened');
  chmodSync(instance.file('xdg-open', `#!/bin/sh\necho "$1" >> "${record}"\n`), 0o700);
  instance.env.PATH = instance.work + delimiter + instance.env.PATH;
  await prepare(instance);
  const hub = await instance.serve([]);
  const context = await viewer.newContext({ viewport: { width: 700, height: 640 } });
  defer(() => context.close());
  const window = await context.newPage();
  await window.goto(await eventually(() => /http:\S+/.exec(hub.supervisor.output)?.[0]));
  await window.getByRole('button', { name: 'Got it' }).waitFor();
  const selected = (text) => window.getByRole('option', { selected: true }).getByText(text).first().waitFor();
  return {
    instance,
    hub,
    window,
    selected,
    opened: () => (existsSync(record) ? readFileSync(record, 'utf8').split('\n').slice(0, -1) : []),
    press: async (...keys) => {
      for (const key of keys) await window.keyboard.press(key);
    },
    async search(text) {
      await window.getByRole('combobox', { name: 'Search' }).fill(text);
    },
    importLines: (lines) =>
      hub.call('archive.import', {
        path: instance.file('lines.jsonl', lines.map((line) => JSON.stringify(line)).join('\n')),
      }),
  };
}

/** With `rules`, only those of axe's. */
export async function assertAccessible(window, rules) {
  // Loading axe into the page again would take longer than running it.
  const axeSource = (await window.evaluate(() => 'axe' in globalThis)) ? ';' : undefined;
  const axe = new AxeBuilder({ page: window, axeSource })
    .setLegacyMode()
    .options({ resultTypes: ['violations'] });
  const { violations } = await (rules ? axe.withRules(rules) : axe).analyze();
  assert.equal(
    violations.flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html.slice(0, 150)} ${failureSummary}`),
    ),
    [],
  );
}
