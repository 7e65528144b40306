// Runs the hub from source with data of its own, restarts it when its code changes, and serves the window hot.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { watch } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { createServer } from 'vite';
import { connectSocket } from '../extensions/hub/api/transport/socket-client.ts';
import { entryPoint, packageRoot } from '../extensions/hub/base/installation.ts';
import { resolvePaths } from '../extensions/hub/base/paths.ts';

process.chdir(packageRoot);
process.env.SMRTHUB_HOME ??= join(packageRoot, '.dev');

const app = spawn(process.execPath, [entryPoint('cli'), '--set', 'window.mode=address'], {
  stdio: ['ignore', 'pipe', 'inherit'],
});
app.once('exit', (code) => process.exit(code ?? 1));
process.once('exit', () => app.kill());
const [announcement] = await once(createInterface(app.stdout), 'line');
const hub = new URL(String(announcement).slice(announcement.indexOf('http')));

const proxy = { '^/hub\\?': { target: hub.origin, ws: true, changeOrigin: true, rewriteWsOrigin: true } };
const server = await createServer({ server: { host: '127.0.0.1', proxy } });
await server.listen();
console.log(`Open ${server.resolvedUrls?.local[0]}${hub.hash}`);

/** The supervisor takes this for a crash and starts the new code; the window reconnects by itself. */
async function restartHub(): Promise<void> {
  const running = await connectSocket(resolvePaths().socket);
  const status = await running?.call('hub.status', {}).finally(running.close);
  if (status) process.kill(status.pid, 'SIGKILL');
}

let pending: NodeJS.Timeout | undefined;
for (const folder of ['extensions', 'src/core']) {
  watch(folder, { recursive: true }, () => {
    clearTimeout(pending);
    pending = setTimeout(restartHub, 150);
  });
}
