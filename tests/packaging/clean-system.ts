// `npm run test:packages`: two real releases, used as their users would. It is too slow for CI, and needs root,
// debootstrap and the Neutralino runtime. DEBIAN_ROOT may name a root that debootstrap made earlier; it is copied.
import { cpSync, existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { packageRoot } from '../../extensions/hub/base/installation.ts';
import { startDesktop } from '../support/desktop.ts';
import { jsonLines } from '../support/instance.ts';
import { need } from '../support/needs.ts';
import { defer, eventually, filesUnder, run, scopedSuite, start, temporaryFolder } from '../support/scope.ts';
import { portableAt, startUpdateServer } from '../support/updates.ts';
import { runMainJob } from './main-job.ts';

need('runtime', 'debian');
const test = scopedSuite('two real releases');
const desktop = await startDesktop({ bus: true });
const server = await startUpdateServer();

async function succeed(program, args, options) {
  const { status, stdout, stderr } = await run(program, args, { timeout: 1_800_000, ...options });
  assert.is(status, 0, `${args.join(' ')}: ${stdout.slice(-2000)}${stderr}`);
  return stdout;
}

for (const version of ['1.0.0', '1.1.0']) {
  const { url, key } = server.updates;
  const inputs = ['--build-version', version, '--update-url', url, '--update-key', key];
  await succeed(process.execPath, [
    join(packageRoot, 'scripts/package/main.ts'),
    'linux-x64',
    'deb',
    '--out',
    server.folder,
    ...inputs,
  ]);
}
server.sign();

test('the portable build updates itself under its native window, and does the main job afterwards', async () => {
  const folder = temporaryFolder();
  await succeed('tar', [
    '-xf',
    join(server.folder, 'smrthub-1.0.0-linux-x64.tar.gz'),
    '--strip-components=1',
    '-C',
    folder,
  ]);
  const build = portableAt(folder, { ...desktop.env, NEUTRALINO_BIN: '', SMRTHUB_WINDOW_MODE: '' });
  const smrthub = (...args) => build.json(args);
  const windowRunsFrom = (path) =>
    eventually(async () => {
      const pid = (
        await desktop.run('xdotool', ['search', '--name', '^SmrtHub$', 'getwindowpid'])
      ).stdout.trim();
      return statSync(`/proc/${pid}/exe`).ino === statSync(join(path, 'smrthub-linux_x64')).ino;
    }, 120_000);
  defer(() => build.cli(['--action', 'exit-smrthub']));
  start(join(folder, 'smrthub-linux_x64'), [], { env: { ...build.env, SMRTHUB_HOME: '' } });
  await windowRunsFrom(folder);
  const [saved] = await build.json(['save', '-'], { input: 'Saved by the first version' });

  const hub = await build.connect();
  assert.is((await hub.call('update.download', { agree: true })).status, 'ready');
  await hub.call('update.restart', {});
  await windowRunsFrom(join(folder, 'updates/1.1.0'));
  await runMainJob(desktop, smrthub, build);
  assert.is((await smrthub('status'))[0].version, '1.1.0');
  assert.is((await smrthub('search', 'first version'))[0].id, saved.id);
  for (const cwd of [folder, join(folder, 'updates/1.1.0')])
    await succeed('sha256sum', ['--quiet', '-c', 'SHA256SUMS'], { cwd });
});

test("the Debian package installs, upgrades and is removed in a clean root, and the user's data stays", async () => {
  const root = join(temporaryFolder(), 'root');
  if (process.env.DEBIAN_ROOT) await succeed('cp', ['-a', process.env.DEBIAN_ROOT, root]);
  else await succeed('debootstrap', ['--variant=minbase', 'bookworm', root]);
  const env = { PATH: '/usr/sbin:/usr/bin', DEBIAN_FRONTEND: 'noninteractive', DISPLAY: desktop.env.DISPLAY };
  // The mounts belong to each command's own namespace, so none can outlive it.
  const mounts = `mount -t proc proc proc && mount --rbind /dev dev && mount --bind /tmp/.X11-unix tmp/.X11-unix && exec chroot . "$@"`;
  const inRoot = (...args) => ['unshare', ['--mount', 'sh', '-c', mounts, 'sh', ...args], { cwd: root, env }];
  const asRoot = (...args) => succeed(...inRoot(...args));
  const asUser = (...args) =>
    inRoot(
      'setpriv',
      '--reuid=user',
      '--regid=user',
      '--init-groups',
      'env',
      '-C',
      '/',
      'HOME=/home/user',
      ...args,
    );
  const smrthub = async (...args) => jsonLines(await succeed(...asUser('smrthub', '--json', ...args)));
  const install = (version) => {
    cpSync(join(server.folder, `smrthub_${version}_amd64.deb`), join(root, 'tmp/smrthub.deb'));
    return asRoot(
      'apt-get',
      'install',
      '-y',
      '--no-install-recommends',
      '-o',
      'Dpkg::Options::=--force-unsafe-io',
      '/tmp/smrthub.deb',
    );
  };
  mkdirSync(join(root, 'tmp/.X11-unix'));
  await asRoot('useradd', '--create-home', 'user');
  await asRoot('apt-get', 'update');

  await install('1.0.0');
  assert.is(await asRoot('dpkg', '--verify', 'smrthub'), '');
  assert.is(
    await succeed(...asUser('xdg-mime', 'query', 'default', 'x-scheme-handler/smrthub')),
    'smrthub.desktop\n',
  );
  const complete =
    '. /usr/share/bash-completion/completions/smrthub; COMP_WORDS=(smrthub upd) COMP_CWORD=1; _smrthub; echo $COMPREPLY';
  assert.is(await succeed(...asUser('bash', '-c', complete)), 'update\n');
  assert.match((await run(...asUser('smrthub', 'update', '--yes'))).stderr, /sudo apt install/);
  assert.is(await asRoot('find', '/etc', '-name', 'smrthub*'), '');

  const app = start(...asUser('smrthub'));
  const files = {
    file(name, content) {
      writeFileSync(join(root, 'tmp', name), content);
      return `/tmp/${name}`;
    },
  };
  const saved = await runMainJob(desktop, smrthub, files, root);
  await desktop.focus('SmrtHub');
  assert.not.match(app.output, 'served to a browser');

  await install('1.1.0');
  await smrthub('--action', 'exit-smrthub');
  await app.exited;
  assert.is(await succeed(...asUser('smrthub', '--version')), '1.1.0\n');
  assert.ok((await smrthub('search', 'far checkout')).some((hit) => hit.files[0] === saved));
  await smrthub('verify');

  // The command of the service unit.
  await smrthub('guard', 'certificates');
  const unit = readFileSync(join(root, 'usr/lib/systemd/user/smrthub-storage-guard.service'), 'utf8');
  const guard = start(...asUser(.../^ExecStart=(.*)/m.exec(unit)[1].split(' '), '--port', '0'));
  await eventually(() => guard.output.includes('Storage Guard is at'), 60_000);
  guard.kill();
  assert.equal(await guard.exited, [0, null]);

  const data = () => filesUnder(join(root, 'home/user')).map((path) => [path, readFileSync(path, 'base64')]);
  const before = data();
  await asRoot('apt-get', 'purge', '-y', 'smrthub');
  assert.is(await asRoot('find', '/usr', '/etc', '-iname', '*smrthub*'), '');
  assert.ok(existsSync(join(root, saved)));
  assert.equal(data(), before);
});

test.run();
