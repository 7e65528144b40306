import { readFileSync } from 'node:fs';
import * as assert from 'uvu/assert';
import { wordsPicture } from '../hub/platform/desktop/contract.ts';
import { jsonLines } from '../support/instance.ts';
import { eventually, run } from '../support/scope.ts';

/** The JSON lines of an installed command that must succeed. */
export function commandAt(path, options) {
  return async (...args) => {
    const { status, stdout, stderr } = await run(path, ['--json', ...args], options);
    assert.is(status, 0, `${args.join(' ')}: ${stderr}`);
    return jsonLines(stdout);
  };
}

/** Copy, hotkey, file, search; then a picture's text. Resolves to the saved file, as seen from within `root`. */
export async function runMainJob(desktop, smrthub, instance, root = '') {
  await eventually(() => smrthub('status'), 60_000);
  await desktop.copy('Filed far from the checkout');
  await eventually(async () => (await smrthub('search', 'far checkout')).length > 0);
  await desktop.press('ctrl+shift+s');
  const { files } = await eventually(async () =>
    (await smrthub('search', 'far checkout')).find(({ kind }) => kind === 'saved'),
  );
  assert.is(readFileSync(root + files[0], 'utf8'), 'Filed far from the checkout');
  const [{ text }] = await smrthub(
    'ocr',
    instance.file('scan.png', await wordsPicture('Read with no network')),
  );
  assert.is(text, 'Read with no network');
  return files[0];
}
