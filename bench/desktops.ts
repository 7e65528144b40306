import { setTimeout as sleep } from 'node:timers/promises';
import { openApp } from '../tests/hub/platform/desktop/app.ts';
import { startGnome } from '../tests/hub/platform/desktop/gnome.ts';
import { startKde } from '../tests/hub/platform/desktop/kde.ts';
import { startSway } from '../tests/hub/platform/desktop/sway.ts';
import { startDesktop } from '../tests/support/desktop.ts';
import { createInstance } from '../tests/support/instance.ts';
import { scoped } from '../tests/support/scope.ts';
import { cpuMilliseconds, processTree, residentMegabytes } from './processes.ts';
import { report } from './report.ts';

const [copies, gapMs] = [100, 50];
const [settleMs, watchMs] = [80_000, 60_000];

const fix = (desktop, check) => createInstance(desktop.env).json(['doctor', '--fix', check]);
const desktops = {
  async X11() {
    const desktop = await startDesktop({ bus: true });
    return { ...desktop, backend: 'x11', tap: () => desktop.press('F7') };
  },
  Sway: startSway,
  'GNOME without the extension': startGnome,
  async GNOME() {
    const gnome = await startGnome();
    await fix(gnome, 'extension');
    await gnome.logOut();
    await gnome.logIn();
    return gnome;
  },
  async KDE() {
    const kde = await startKde();
    await fix(kde, 'paste');
    await kde.plugInput();
    kde.start('klipper', []);
    return kde;
  },
};

export default async function measureDesktops() {
  await scoped(async () => {
    const hubs = [];
    for (const [name, start] of Object.entries(desktops)) {
      const desktop = await start();
      const hub = await createInstance(desktop.env).serve();
      const app = await openApp(desktop, { backend: desktop.backend });
      await app.ask('burst', {
        texts: Array.from({ length: copies }, (_, index) => `burst copy ${index}`),
        gapMs,
      });
      await hub.source();
      const kept = (await hub.search('burst')).length;
      report(`${name}: ${copies} copies, ${gapMs} ms apart`, `${kept} kept`, 'none lost', kept === copies);
      await app.exit();
      hubs.push({ name, hub });
    }
    // Idle hubs do not disturb each other, so all are watched at once.
    await sleep(settleMs);
    const watched = hubs.map(({ name, hub }) => {
      const pids = processTree(hub.supervisor.pid);
      return { name, pids, before: cpuMilliseconds(pids) };
    });
    await sleep(watchMs);
    for (const { name, pids, before } of watched) {
      const cpu = ((cpuMilliseconds(pids) - before) / watchMs) * 100;
      report(
        `${name}: idle`,
        `${cpu.toFixed(3)}% CPU, ${residentMegabytes(pids).toFixed(0)} MB resident`,
        '≤ 0.1%',
        cpu <= 0.1,
      );
    }
  });
}
