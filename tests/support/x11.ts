import x11 from 'x11';
import { request } from '../../extensions/hub/platform/desktop/x11/connection.ts';
import { defer, eventually } from './scope.ts';

const localClientPid = 2;

async function open(desktop) {
  const display = await new Promise((resolve, reject) =>
    x11
      .createClient({ display: desktop.env.DISPLAY, shm: false }, (error, opened) =>
        error ? reject(error) : resolve(opened),
      )
      // A test may end the server first.
      .on('error', () => {}),
  );
  // The library's clients share one table of atoms, and each server numbers them its own way.
  display.client.atoms = { ...display.client.atoms };
  return display;
}

/** A connection to a desktop's X server that lasts for the scope. */
export async function connectDisplay(desktop) {
  const display = await open(desktop);
  defer(() => display.client.stream.destroy());
  return display;
}

/** Resolves when the server has made this process the clipboard's owner. */
export async function clipboardOwnedBy(desktop, pid, selection = 'CLIPBOARD') {
  const { client } = await open(desktop);
  const resources = await request((done) => client.require('res', done));
  const clipboard = await request((done) => client.InternAtom(false, selection, done));
  await eventually(async () => {
    const owner = await request((done) => client.GetSelectionOwner(clipboard, done));
    const wanted = [{ client: owner, mask: localClientPid }];
    return owner && (await request((done) => resources.QueryClientIds(wanted, done)))[0]?.value[0] === pid;
  }).finally(() => client.stream.destroy());
}
