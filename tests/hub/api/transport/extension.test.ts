import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createPackage, extractAll } from '@electron/asar';
import * as assert from 'uvu/assert';
import { packageRoot } from '../../../../extensions/hub/base/installation.ts';
import { startDesktop } from '../../../support/desktop.ts';
import { createInstance } from '../../../support/instance.ts';
import { need, runtime } from '../../../support/needs.ts';
import { eventually, isAlive, scopedSuite, start, temporaryFolder } from '../../../support/scope.ts';

const test = scopedSuite('a second Neutralino extension');
need('runtime');

const page = readFileSync(join(packageRoot, 'docs/api.md'), 'utf8');
const listing = (language) => new RegExp(`\`\`\`${language}\\r?\\n(.*?)\`\`\``, 's').exec(page)[1];

/** A copy of the built package, with one more extension in its resources. Gives its command. */
async function packageWith(extension) {
  const [root, resources] = [temporaryFolder(), temporaryFolder()];
  for (const name of ['package.json', 'bin', 'dist'])
    cpSync(join(packageRoot, name), join(root, name), { recursive: true });
  for (const name of ['node_modules', 'resources']) symlinkSync(join(packageRoot, name), join(root, name));
  extractAll(join(root, 'dist/resources.neu'), resources);
  const config = JSON.parse(readFileSync(join(resources, 'neutralino.config.json'), 'utf8'));
  config.extensions.push(extension);
  writeFileSync(join(resources, 'neutralino.config.json'), JSON.stringify(config));
  await createPackage(resources, join(root, 'dist/resources.neu'));
  return join(root, 'bin/smrthub.js');
}

test('the example of docs/api.md gets events and answers, again after a crash', async () => {
  const desktop = await startDesktop({ bus: true });
  const instance = createInstance({ ...desktop.env, NEUTRALINO_BIN: runtime });
  const script = instance.file('keep-sql.mjs', listing('js'));
  const command = await packageWith(JSON.parse(listing('json').replace('/path/to/keep-sql.mjs', script)));
  const app = start(process.execPath, [command], { env: instance.env });

  async function keeps(table) {
    const query = `SELECT name, count(*) FROM ${table} WHERE ripe = 1 GROUP BY name ORDER BY name;`;
    await desktop.copy(query);
    await eventually(() =>
      [...app.output.matchAll(/^Kept (.+)/gm)].some(
        ([, file]) => readFileSync(file, 'utf8').trim() === query,
      ),
    );
  }

  const hub = await instance.connect();
  await desktop.copy('Only a sentence about the orchard.');
  await keeps('pears');
  process.kill(hub.pid, 'SIGKILL');
  await eventually(() => !isAlive(hub.pid));
  await instance.connect();
  await keeps('plums');
  assert.is(instance.savedFiles().length, 2);
});

test('a request or an answer too large for Neutralino is refused, and the hub lives on', async () => {
  const desktop = await startDesktop({ bus: true });
  const instance = createInstance({ ...desktop.env, NEUTRALINO_BIN: runtime });
  // JSON writes each of these as two characters.
  await desktop.copy(`${'"'.repeat(16_000_000)}.`);
  const calls = `
    socket.addEventListener('message', ({ data }) => data.includes('"state"') && [
      { id: '1', method: 'entry.show', params: { id: 'x'.repeat(2 ** 20) } },
      { id: '2', method: 'clipboard.source', params: { whole: true } },
    ].forEach((call) => send({ type: 'call', ...call })));`;
  const script = instance.file('large.mjs', listing('js') + calls);
  const command = await packageWith({ id: 'large', command: `"$SMRTHUB_NODE" ${script}` });
  const app = start(process.execPath, [command], { env: instance.env });
  const hub = await instance.connect();
  await eventually(() => app.output.includes('larger than 1 MiB') && app.output.includes('the 32 MB'));
  assert.is((await hub.call('hub.status', {})).pid, hub.pid);
});

test.run();
