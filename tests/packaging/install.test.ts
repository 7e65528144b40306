import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as assert from 'uvu/assert';
import { packageRoot } from '../../extensions/hub/base/installation.ts';
import { startDesktop } from '../support/desktop.ts';
import { createInstance } from '../support/instance.ts';
import { run, scopedSuite, start, temporaryFolder } from '../support/scope.ts';
import { commandAt, runMainJob } from './main-job.ts';

const test = scopedSuite('installing with npm');
const desktop = await startDesktop();
// As in a user's shell: the system's own Node, and nothing of the checkout or of the npm run that this is part of.
const path = process.env.PATH.split(':')
  .filter((folder) => !folder.includes('node_modules'))
  .join(':');
const shellEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(?!config_(?:registry|cache|userconfig))/.test(name),
    ),
  ),
  PATH: path,
};

async function succeed(program, args, options) {
  const { status, stdout, stderr } = await run(program, args, {
    env: shellEnv,
    timeout: 280_000,
    ...options,
  });
  assert.is(status, 0, stderr);
  return stdout;
}

/** A repository of the working tree as it stands. */
async function snapshot() {
  const folder = temporaryFolder();
  const git = (...args) =>
    succeed(
      'git',
      [
        `--git-dir=${folder}`,
        `--work-tree=${packageRoot}`,
        '-c',
        'user.name=Test',
        '-c',
        'user.email=test@example.invalid',
        ...args,
      ],
      { cwd: packageRoot },
    );
  await succeed('git', ['init', '--bare', folder]);
  await git('add', '--all');
  await git('commit', '--message', 'Snapshot');
  return `git+${pathToFileURL(folder)}`;
}

async function installAndRun(what) {
  const instance = createInstance({ ...desktop.env, PATH: path });
  const prefix = join(instance.work, 'npm prefix');
  await succeed(
    'npm',
    ['install', '--global', '--prefix', prefix, '--prefer-offline', '--no-audit', '--no-fund', what],
    { cwd: instance.work },
  );
  const [command, options] = [join(prefix, 'bin/smrthub'), { env: instance.env, cwd: instance.work }];
  assert.match((await run(command, ['update'], options)).stderr, /npm install --global/);
  start(command, ['serve'], options);
  await runMainJob(desktop, commandAt(command, options), instance);
}

test('the tarball installs and does the main job', async () => {
  const folder = temporaryFolder();
  const packed = await succeed('npm', ['pack', '--silent', '--pack-destination', folder], {
    cwd: packageRoot,
  });
  await installAndRun(join(folder, packed.trim().split('\n').at(-1)));
});

test('a git address installs and does the main job', async () => installAndRun(await snapshot()));

test.run();
