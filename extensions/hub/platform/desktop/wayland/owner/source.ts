// The wlr and ext data-control protocols use the same opcodes.
import { closeSync, writeFileSync } from 'node:fs';
import { dataControl } from '../globals.ts';
import {
  askForGlobals,
  bind,
  createDecoder,
  display,
  encodeMessage,
  firstSync,
  globalsIn,
  type Message,
  socketPath,
  stringAt,
} from '../wire.ts';
import { connectSocket, makeBlocking } from './socket.ts';

const [seat, manager, source, device] = [4, 5, 6, 7];
const requests = { createSource: 0, getDevice: 1, offer: 0, setSelection: 0 };
const events = { error: 0, send: 0 };

/** Serves the formats as the clipboard's owner. It blocks until another program copies. */
export function ownClipboard(formats: Map<string, () => Uint8Array>): void {
  const socket = connectSocket(socketPath());
  const decode = createDecoder();

  function receive(): Message[] {
    const piece = socket.receive();
    const messages = decode(piece);
    if (
      piece.length === 0 ||
      messages.some(({ object, opcode }) => object === display && opcode === events.error)
    )
      throw new Error('The compositor has hung up.');
    return messages;
  }

  socket.send(askForGlobals());
  const initialMessages: Message[] = [];
  while (!initialMessages.some(({ object }) => object === firstSync)) initialMessages.push(...receive());
  const globals = globalsIn(initialMessages);
  const [seatGlobal, managerGlobal] = [
    globals.find((global) => global.interface === 'wl_seat'),
    dataControl(globals),
  ];
  if (!seatGlobal || !managerGlobal) throw new Error('The compositor has no data-control.');

  socket.send(
    bind(seatGlobal, seat),
    bind(managerGlobal, manager),
    encodeMessage(manager, requests.createSource, source),
    encodeMessage(manager, requests.getDevice, device, seat),
    ...[...formats.keys()].map((type) => encodeMessage(source, requests.offer, type)),
    encodeMessage(device, requests.setSelection, source),
  );
  for (;;) {
    for (const { opcode, body } of receive().filter(({ object }) => object === source)) {
      if (opcode !== events.send) return;
      writeToPipe(formats.get(stringAt(body, 0))?.(), socket.descriptors.shift() ?? -1);
    }
  }
}

function writeToPipe(bytes: Uint8Array | undefined, descriptor: number): void {
  try {
    makeBlocking(descriptor);
    writeFileSync(descriptor, bytes ?? '');
  } catch {
    // The reader closed the pipe early.
  }
  closeSync(descriptor);
}
