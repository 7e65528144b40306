// A loopback update server, and portable builds that are quick to make: they have the real programs, but share this
// checkout's Node and modules.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import {
  appendFileSync,
  cpSync,
  createReadStream,
  existsSync,
  mkdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:http';
import { basename, join } from 'node:path';
import * as assert from 'uvu/assert';
import { packageRoot } from '../../extensions/hub/base/installation.ts';
import { describeBuild } from '../../scripts/package/app.ts';
import { targets } from '../../scripts/package/targets.ts';
import { makeKey } from '../../scripts/release/keys.ts';
import { signRelease } from '../../scripts/release/metadata.ts';
import { createInstance, jsonLines } from './instance.ts';
import { need } from './needs.ts';
import { defer, eventually, filesUnder, run, start, temporaryFolder } from './scope.ts';

export async function startUpdateServer() {
  need('linux');
  const [folder, key] = [temporaryFolder(), join(temporaryFolder(), 'key')];
  makeKey(key);
  const http = createServer((request, response) => {
    const name = basename(request.url);
    server.requests.push(name);
    if (server.answer?.(name, response)) return;
    if (existsSync(join(folder, name))) createReadStream(join(folder, name)).pipe(response);
    else response.writeHead(404).end();
  });
  await once(http.listen(0, '127.0.0.1'), 'listening');
  defer(() => http.close().closeAllConnections());
  const url = `http://127.0.0.1:${http.address().port}/releases`;
  const server = {
    folder,
    key,
    updates: { url, key: join(key, 'root.json') },
    requests: [],
    /** Answers in place of the server, if it returns true. */
    answer: undefined,
    sign: (options) => signRelease(folder, { key, notes: 'Pastes sooner.', days: 1, ...options }),
    /** `change` is given the build's `app` folder. */
    publish(version, change) {
      const build = join(temporaryFolder(), 'smrthub');
      layOutBuild(build, { version, updates: server.updates });
      change?.(join(build, 'app'));
      const archive = join(folder, `smrthub-${version}-linux-x64.tar.gz`);
      execFileSync('tar', ['-I', 'gzip -1', '-cf', archive, '-C', join(build, '..'), 'smrthub']);
      server.sign();
      return archive;
    },
  };
  return server;
}

function layOutBuild(folder, inputs) {
  const app = join(folder, 'app');
  for (const path of ['dist', 'resources/icons', 'resources/window', 'resources/models/file-types.bin'])
    cpSync(join(packageRoot, path), join(app, path), { recursive: true });
  cpSync(join(packageRoot, 'dist/resources.neu'), join(folder, 'resources.neu'));
  cpSync(join(packageRoot, 'scripts/package/files/smrthub'), join(folder, 'smrthub'));
  writeFileSync(join(app, 'node'), `#!/bin/sh\nexec "${process.execPath}" "$@"\n`, { mode: 0o755 });
  describeBuild(targets[0], inputs, app);
}

/** Gives a build one more archive format. */
export function withMigration(sql) {
  return (app) => {
    const files = filesUnder(join(app, 'dist')).filter((path) =>
      /\bmigrations = \[/.test(readFileSync(path, 'utf8')),
    );
    assert.ok(files.length > 0, 'the list of migrations was not found');
    for (const path of files) appendFileSync(path, `\nmigrations.push(${JSON.stringify(sql)});`);
  };
}

/** Version 1.0.0, unpacked, with its data in `Data`. `place` gives the folder to unpack it in. */
export function installBuild(updates, { place = temporaryFolder(), env: extraEnv = {} } = {}) {
  symlinkSync(join(packageRoot, 'node_modules'), join(place, 'node_modules'));
  const folder = join(place, 'Clé USB');
  mkdirSync(folder);
  layOutBuild(folder, { version: '1.0.0', updates });
  return portableAt(folder, extraEnv);
}

/** Drives an unpacked build through its own command, and marks it as portable. */
export function portableAt(folder, extraEnv = {}) {
  writeFileSync(join(folder, 'portable'), '');
  const instance = createInstance({
    SMRTHUB_HOME: join(folder, 'Data'),
    SMRTHUB_WINDOW_MODE: 'address',
    CI: '',
    ...extraEnv,
  });
  const env = { ...instance.env, SMRTHUB_HOME: '' };
  const command = join(folder, 'smrthub');
  const build = {
    ...instance,
    folder,
    cli: (args, options = {}) =>
      run(command, args, { cwd: instance.work, ...options, env: { ...env, ...options.env } }),
    async json(args, options) {
      const { status, stdout, stderr } = await build.cli(['--json', ...args], options);
      assert.is(status, 0, `smrthub ${args.join(' ')}: ${stderr}`);
      return jsonLines(stdout);
    },
    version: async () => (await build.cli(['--version'])).stdout.trim(),
    start: (args = ['serve'], moreEnv = {}) =>
      start(command, args, { cwd: instance.work, env: { ...env, ...moreEnv } }),
    async serve(args, moreEnv) {
      const supervisor = build.start(args, moreEnv);
      await eventually(() => supervisor.output.includes('SmrtHub is running.'), 60_000).catch(() =>
        assert.unreachable(supervisor.output),
      );
      const hub = await instance.connect();
      const stop = () => hub.call('hub.exit', {}).then(() => supervisor.exited);
      return { ...hub, supervisor, stop, version: (await hub.call('hub.status', {})).version };
    },
  };
  return build;
}
