// Prints, as JSON, what each key types with Command held. It is a process of its own, because one without a
// run loop never hears that the user has switched layouts.
import koffi from 'koffi';
import { framework } from './objc.ts';

// UCKeyTranslate takes Carbon's modifier flags shifted right by eight bits.
const [keyDown, command, noDeadKeys, keyCount] = [0, 0x100 >> 8, 1, 128];

const carbon = framework('Carbon');
const currentLayout = carbon.func('void *TISCopyCurrentKeyboardLayoutInputSource()');
const propertyOf = carbon.func('void *TISGetInputSourceProperty(void *source, void *key)');
const keyboardType = carbon.func('uint8 LMGetKbdType()');
const translate = framework('CoreServices').func(
  'int32 UCKeyTranslate(void *layout, uint16 key, uint16 action, uint32 modifiers, uint32 keyboard, uint32 options, void *deadKeys, ulong room, void *length, void *text)',
);
const bytesOf = framework('CoreFoundation').func('void *CFDataGetBytePtr(void *data)');

const data = propertyOf(
  currentLayout(),
  koffi.decode(carbon.symbol('kTISPropertyUnicodeKeyLayoutData'), 'void *'),
);
const typed = Array.from({ length: data ? keyCount : 0 }, (_, key) => {
  const [length, text] = [new BigUint64Array(1), new Uint16Array(4)];
  translate(
    bytesOf(data),
    key,
    keyDown,
    command,
    keyboardType(),
    noDeadKeys,
    new Uint32Array(1),
    text.length,
    length,
    text,
  );
  return String.fromCharCode(...text.subarray(0, Number(length[0])));
});
process.stdout.write(JSON.stringify(typed));
