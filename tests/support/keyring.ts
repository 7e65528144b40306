import { startDesktop } from './desktop.ts';
import { need } from './needs.ts';
import { eventually } from './scope.ts';

/** A real, unlocked GNOME keyring on a private bus. `count` resolves to the number of SmrtHub's entries in it. */
export async function startKeyring() {
  need('keyring');
  const desktop = await startDesktop({ windowManager: false, bus: true });
  const daemon = desktop.start('gnome-keyring-daemon', ['--foreground', '--unlock', '--components=secrets'], {
    stdio: 'pipe',
  });
  daemon.stdin.end('password');
  const call = async (to, path, ...rest) =>
    (await desktop.run('dbus-send', ['--session', '--print-reply', `--dest=${to}`, path, ...rest])).stdout;
  await eventually(async () =>
    (await call('org.freedesktop.DBus', '/', 'org.freedesktop.DBus.ListNames')).includes('secrets'),
  );
  const search = ['org.freedesktop.Secret.Service.SearchItems', 'dict:string:string:service,SmrtHub'];
  return {
    env: { DBUS_SESSION_BUS_ADDRESS: desktop.env.DBUS_SESSION_BUS_ADDRESS },
    count: async () =>
      (await call('org.freedesktop.secrets', '/org/freedesktop/secrets', ...search)).split('object path')
        .length - 1,
  };
}
