import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as assert from 'uvu/assert';
import { connectSocket } from '../../extensions/hub/api/transport/socket-client.ts';
import { packageRoot } from '../../extensions/hub/base/installation.ts';
import { resolvePaths } from '../../extensions/hub/base/paths.ts';
import { defer, eventually, filesUnder, isAlive, run, start, temporaryFolder } from './scope.ts';

export const bin = join(packageRoot, 'bin/smrthub.js');

/** Nothing of the developer's own desktop or settings may reach a test. */
export function cleanEnv() {
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(SMRTHUB_|XDG_|DBUS_|WAYLAND_|DISPLAY$|XAUTHORITY$)/.test(name),
  );
  return {
    ...Object.fromEntries(inherited),
    NEUTRALINO_BIN: '/nonexistent',
    DBUS_SESSION_BUS_ADDRESS: 'disabled:',
    NO_AT_BRIDGE: '1',
  };
}

/** A SmrtHub with a home of its own, driven through the built command. */
export function createInstance(extraEnv = {}) {
  const work = temporaryFolder();
  const env = { ...cleanEnv(), HOME: work, SMRTHUB_HOME: join(work, 'home'), ...extraEnv };
  const paths = resolvePaths(env);
  const space = join(paths.spaces, 'SmrtSpace');

  const instance = {
    env,
    paths,
    space,
    work,
    home: env.SMRTHUB_HOME,
    cli: (args, options = {}) =>
      run(process.execPath, [bin, ...args], { cwd: work, ...options, env: { ...env, ...options.env } }),
    /** The JSON lines of a command that must succeed. */
    async json(args, options) {
      const { status, stdout, stderr } = await instance.cli(['--json', ...args], options);
      assert.is(status, 0, `smrthub ${args.join(' ')}: ${stderr}`);
      return jsonLines(stdout);
    },
    file(name, content) {
      mkdirSync(dirname(join(work, name)), { recursive: true });
      writeFileSync(join(work, name), content);
      return join(work, name);
    },
    savedFiles: () =>
      existsSync(space) ? filesUnder(space).filter((path) => !path.includes('/.smrthub-')) : [],
    /** The app's own files that hold a text, in UTF-8 or UTF-16, in either case. */
    traces(text) {
      const forms = [text, text.toLowerCase()].flatMap((form) => [
        Buffer.from(form),
        Buffer.from(form, 'utf16le'),
      ]);
      const own = filesUnder(env.SMRTHUB_HOME).filter(
        (path) => !path.startsWith(space) && !path.endsWith('.lock'),
      );
      return own.filter((path) => forms.some((form) => bytesIfThere(path).includes(form)));
    },
    async connect() {
      const { client, pid } = await eventually(async () => {
        const attempt = await connectSocket(paths.socket);
        defer(() => attempt?.close());
        // A hub that is dying still accepts a connection.
        return attempt && { client: attempt, pid: (await attempt.call('hub.status', {})).pid };
      });
      const events = [];
      let onNotice = () => {};
      client.subscribe((event) => {
        events.push(event);
        if (event.event === 'notice') onNotice(event.data);
      });
      // A hub that is stopping may answer the call above, and then no more.
      await eventually(() => events.length > 0 || (process.platform === 'linux' && !isAlive(pid)));
      return {
        call: client.call,
        events,
        pid,
        notices: () => events.filter(({ event }) => event === 'notice').map(({ data }) => data),
        noticeAfter: (act) =>
          new Promise((resolve) => {
            onNotice = resolve;
            act();
          }),
        state: () => events.findLast(({ event }) => event === 'state').data,
        source: () => client.call('clipboard.source', { whole: true }),
        search: async (query = '') => (await client.call('entry.search', { query, limit: 1000 })).hits,
      };
    },
    async serve(args = ['serve']) {
      const supervisor = start(process.execPath, [bin, ...args], { env, cwd: work });
      return { supervisor, ...(await instance.connect()) };
    },
  };
  return instance;
}

export function jsonLines(text) {
  return text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

/** SQLite's journals come and go. */
export function bytesIfThere(path) {
  try {
    return readFileSync(path);
  } catch (error) {
    if (error.code !== 'ENOENT') throw error;
    return Buffer.alloc(0);
  }
}
