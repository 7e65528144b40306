// The ext and wlr data-control protocols, which have the same opcodes.
import { closeSync } from 'node:fs';
import type { Connection } from './connection.ts';
import { readPipe, writePipe } from './pipes.ts';
import { createPipe } from './socket.ts';
import { encodeMessage, stringAt, wordAt } from './wire.ts';

export interface DataOffer {
  types: string[];
  /** Must not be called after the selection has changed again. */
  read(type: string, limit: number): Promise<Buffer>;
}

export type Selection = DataOffer | 'own' | 'empty';

export interface DataControl {
  /** Takes the clipboard, and serves these formats until another program copies. */
  own(formats: Map<string, () => Uint8Array>): Promise<void>;
}

const managers = ['ext_data_control_manager_v1', 'zwlr_data_control_manager_v1'];
const requests = { createSource: 0, getDevice: 1, offer: 0, setSelection: 0, receive: 0, destroy: 1 };
const events = { dataOffer: 0, selection: 1, finished: 2, primarySelection: 3, send: 0 };

export function hasDataControl(connection: Connection): boolean {
  return connection.has('wl_seat') && managers.some(connection.has);
}

/** Calls `changed` for the present selection, and then for each new one. `onLost` means that the seat is gone. */
export function openDataControl(
  connection: Connection,
  changed: (selection: Selection) => void,
  onLost: () => void,
): DataControl {
  const { send, create } = connection;
  const [seat, manager] = [connection.bind('wl_seat'), connection.bind(managers.find(connection.has) ?? '')];
  let [types, current, isOwning] = [[] as string[], 0, false];

  function destroy(object: number): void {
    if (object) send([encodeMessage(object, requests.destroy)]);
  }

  function offerOf(object: number): DataOffer {
    return {
      types,
      read(type, limit) {
        const { readEnd, writeEnd } = createPipe();
        send([encodeMessage(object, requests.receive, type)], writeEnd);
        closeSync(writeEnd);
        return readPipe(readEnd, limit);
      },
    };
  }

  const device = create((opcode, body) => {
    if (opcode === events.finished) return onLost();
    const object = wordAt(body, 0);
    if (opcode === events.dataOffer) {
      types = [];
      connection.listen(object, (_, type) => types.push(stringAt(type, 0)));
    } else if (opcode === events.primarySelection) destroy(object);
    else if (opcode === events.selection) {
      destroy(current);
      current = object;
      changed(isOwning ? 'own' : object && types.length > 0 ? offerOf(object) : 'empty');
    }
  });
  send([encodeMessage(manager, requests.getDevice, device, seat)]);

  return {
    own(formats) {
      let isCancelled = false;
      const source = create((opcode, body) => {
        if (opcode !== events.send) {
          // KWin cancels a source twice when its own client replaces it.
          if (!isCancelled) destroy(source);
          isCancelled = true;
          return;
        }
        const descriptor = connection.takeDescriptor();
        if (descriptor !== undefined) writePipe(descriptor, formats.get(stringAt(body, 0))?.());
      });
      const mark = (value: boolean): Buffer =>
        connection.sync(() => {
          isOwning = value;
        });
      send([
        encodeMessage(manager, requests.createSource, source),
        ...[...formats.keys()].map((type) => encodeMessage(source, requests.offer, type)),
      ]);
      // The compositor handles these three at once, so a selection between the two marks is ours.
      send([mark(true), encodeMessage(device, requests.setSelection, source), mark(false)]);
      return connection.roundTrip();
    },
  };
}
