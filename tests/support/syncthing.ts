import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import * as assert from 'uvu/assert';
import { eventually, run, start, temporaryFolder } from './scope.ts';

// Everything by which Syncthing would reach beyond loopback is off.
const offline = `
  <globalAnnounceEnabled>false</globalAnnounceEnabled><localAnnounceEnabled>false</localAnnounceEnabled>
  <relaysEnabled>false</relaysEnabled><natEnabled>false</natEnabled><stunKeepaliveStartS>0</stunKeepaliveStartS>
  <autoUpgradeIntervalH>0</autoUpgradeIntervalH><urAccepted>-1</urAccepted>
  <crashReportingEnabled>false</crashReportingEnabled><startBrowser>false</startBrowser>`;

async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** Starts a real Syncthing for each folder, and has them keep the folders the same. */
export async function syncFolders(folders) {
  const [key, ports] = [randomUUID(), await freePorts(folders.length * 2)];
  const devices = [];
  for (const folder of folders) {
    const home = temporaryFolder();
    const env = { HOME: home, PATH: process.env.PATH, STNOUPGRADE: '1' };
    const { stdout, stderr } = await run(
      'syncthing',
      ['generate', `--home=${home}`, '--no-default-folder', '--skip-port-probing'],
      { env },
    );
    const [id] =
      /(?:[A-Z2-7]{7}-){7}[A-Z2-7]{7}/.exec(stdout + stderr) ?? assert.unreachable(stdout + stderr);
    devices.push({ folder, home, env, id, port: ports.pop(), apiPort: ports.pop() });
  }
  for (const { folder, home, env, port, apiPort } of devices) {
    mkdirSync(join(folder, '.stfolder'), { recursive: true });
    writeFileSync(
      join(home, 'config.xml'),
      `<configuration version="36">
        <folder id="space" path="${folder}" type="sendreceive" rescanIntervalS="1" fsWatcherEnabled="false">
          <minDiskFree unit="%">0</minDiskFree><maxConflicts>10</maxConflicts><pullerPauseS>1</pullerPauseS>
          ${devices.map(({ id }) => `<device id="${id}"/>`).join('')}
        </folder>
        ${devices.map((device) => `<device id="${device.id}"><address>tcp://127.0.0.1:${device.port}</address></device>`).join('')}
        <gui enabled="true" tls="false"><address>127.0.0.1:${apiPort}</address><apikey>${key}</apikey></gui>
        <options>
          <listenAddress>tcp://127.0.0.1:${port}</listenAddress>${offline}
          <reconnectionIntervalS>5</reconnectionIntervalS><setLowPriority>false</setLowPriority>
        </options>
      </configuration>`,
    );
    start('syncthing', ['serve', `--home=${home}`, '--no-browser', '--no-restart', '--no-upgrade'], { env });
  }

  async function request({ apiPort }, path, method = 'GET') {
    const response = await fetch(`http://127.0.0.1:${apiPort}/rest/${path}`, {
      method,
      headers: { 'X-API-Key': key },
    });
    const body = await response.text();
    assert.ok(response.ok, body);
    return body && JSON.parse(body);
  }
  const [first] = devices;
  const untilConnected = (wanted) =>
    eventually(async () => {
      const { connections } = await request(first, 'system/connections');
      return Object.values(connections).some(({ connected }) => connected) === wanted;
    }, 90_000);
  await untilConnected(true);
  return {
    async part() {
      await request(first, 'system/pause', 'POST');
      await untilConnected(false);
    },
    async rejoin() {
      await request(first, 'system/resume', 'POST');
      await untilConnected(true);
    },
  };
}
