import { join } from 'node:path';
import { startBus } from '../../../support/bus.ts';
import { cleanEnv } from '../../../support/instance.ts';
import { run, start, temporaryFolder } from '../../../support/scope.ts';

/** evdev's codes. */
export const keyCodes = {
  ctrl: 29,
  shift: 42,
  alt: 56,
  super: 125,
  s: 31,
  h: 35,
  1: 2,
  v: 47,
  enter: 28,
  esc: 1,
  f7: 65,
};

/** A private home, runtime folder and bus for a compositor. The bus stands in for the system's too. */
export async function createSession(name) {
  const folder = temporaryFolder();
  const bus = await startBus(folder);
  const env = {
    HOME: folder,
    XDG_RUNTIME_DIR: folder,
    XDG_CONFIG_HOME: join(folder, 'config'),
    XDG_DATA_HOME: join(folder, 'data'),
    XDG_CURRENT_DESKTOP: name,
    XDG_SESSION_TYPE: 'wayland',
    DBUS_SESSION_BUS_ADDRESS: bus,
    DBUS_SYSTEM_BUS_ADDRESS: bus,
    GSETTINGS_BACKEND: 'keyfile',
    LANG: 'C.UTF-8',
  };
  const session = {
    env,
    folder,
    get fullEnv() {
      return { ...cleanEnv(), ...env };
    },
    run: (program, args, more = {}) => run(program, args, { env: session.fullEnv, ...more }),
    start: (program, args, more = {}) => start(program, args, { env: session.fullEnv, ...more }),
  };
  return session;
}
