// Carbon delivers hotkeys only to a process's main event queue, so they need a process of their own. It takes
// the keys as a JSON argument, prints their statuses on one line, and then prints the index of each key
// pressed.
import { writeSync } from 'node:fs';
import koffi from 'koffi';
import type { HotkeyState } from '#core/protocol/state.ts';
import { classNamed, flag, framework, object, withAutoreleasePool } from './objc.ts';

const fourCharacters = (code: string): number => Buffer.from(code).readUInt32BE();
const [exclusive, alreadyExists, hotkeyPressed, withoutDockIcon] = [1, -9878, 5, 2];
const parentCheckSeconds = 1;

const carbon = framework('Carbon');
const hotkeyId = koffi.struct({ signature: 'uint32', id: 'uint32' });
const register = carbon.func('RegisterEventHotKey', 'int32', [
  'uint32',
  'uint32',
  hotkeyId,
  'void *',
  'uint32',
  'void *',
]);
const dispatcher = carbon.func('void *GetEventDispatcherTarget()');
const receive = carbon.func(
  'int32 ReceiveNextEvent(ulong count, const void *types, double seconds, bool pull, void *event)',
);
const classOf = carbon.func('uint32 GetEventClass(void *event)');
const kindOf = carbon.func('uint32 GetEventKind(void *event)');
const parameter = carbon.func(
  'int32 GetEventParameter(void *event, uint32 name, uint32 type, void *actualType, ulong room, void *actualSize, void *value)',
);
const releaseEvent = carbon.func('void ReleaseEvent(void *event)');

// This connects the process to the window server.
withAutoreleasePool(() =>
  flag(object(classNamed('NSApplication'), 'sharedApplication'), 'setActivationPolicy:', withoutDockIcon),
);

const wanted: ([key: number, modifiers: number] | null)[] = JSON.parse(process.argv[2] ?? '[]');
const outcomes = wanted.map((codes, id): HotkeyState['status'] => {
  const status =
    codes &&
    register(
      ...codes,
      { signature: fourCharacters('Smrt'), id },
      dispatcher(),
      exclusive,
      new BigUint64Array(1),
    );
  return status === 0 ? 'registered' : status === alreadyExists ? 'taken' : 'unavailable';
});
writeSync(1, `${JSON.stringify(outcomes)}\n`);

const [hub, slot, pressed] = [process.ppid, new BigUint64Array(1), new Uint32Array(2)];
while (process.ppid === hub) {
  if (withAutoreleasePool(() => receive(0, null, parentCheckSeconds, true, slot)) !== 0) continue;
  const [event] = slot;
  const isPress = classOf(event) === fourCharacters('keyb') && kindOf(event) === hotkeyPressed;
  if (
    isPress &&
    parameter(
      event,
      fourCharacters('----'),
      fourCharacters('hkid'),
      null,
      pressed.byteLength,
      null,
      pressed,
    ) === 0
  )
    writeSync(1, `${pressed[1]}\n`);
  releaseEvent(event);
}
