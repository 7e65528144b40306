import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { start } from './scope.ts';

/** A session bus that starts none of the machine's own services, such as portals that mount folders. */
export async function startBus(folder) {
  return (await startBusProcess(folder)).address;
}

export async function startBusProcess(folder) {
  const [config, address] = [join(folder, 'bus.conf'), `unix:path=${join(folder, 'bus')}`];
  const rules = '<allow send_destination="*" eavesdrop="true"/><allow eavesdrop="true"/><allow own="*"/>';
  writeFileSync(
    config,
    `<busconfig><type>session</type><listen>${address}</listen><auth>EXTERNAL</auth><policy context="default">${rules}</policy></busconfig>`,
  );
  const daemon = start('dbus-daemon', [`--config-file=${config}`, '--nofork', '--print-address']);
  await once(daemon.stdout, 'data');
  return { address, daemon };
}
