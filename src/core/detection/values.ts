import type { Sample } from './sample.ts';
import type { TypeId } from './types.ts';

const colourNumber = String.raw`(?:[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:%|deg|turn|rad)?|none)`;
const colour = new RegExp(
  // Three or four digits after "#" are more often a ticket's number.
  String.raw`^(?:#(?:[\da-f]{6}|[\da-f]{8}|(?=\d*[a-f]|000)[\da-f]{3,4})|(?:rgba?|hsla?|hwb|(?:ok)?l(?:ab|ch))\(\s*${colourNumber}(?:[\s,/]+${colourNumber}){2,3}\s*\));?$`,
  'i',
);

const forms: [TypeId, RegExp][] = [
  ['text.url', /^(?:[a-z][a-z\d+.-]{1,20}:\/\/|www\.[\p{L}\d-]+\.|magnet:\?)[^\s<>"]+$/iu],
  ['text.email', /^(?:mailto:)?[\p{L}\d][\p{L}\d.'_%+-]{0,63}@(?:[\p{L}\d-]+\.)+\p{L}{2,}$/u],
  ['text.colour', colour],
  ['text.path', /^"?(?:[a-z]:[\\/]|\\\\[\w.$?-]+\\|%\w+%\\)[^<>|?*":]*"?$/i],
  // A path may contain spaces, but " -" suggests a command with options.
  ['text.path', /^(?!.* [-/])(?:~|\.{1,2})?\/[\p{L}\d._@-]+\/[^<>|*?";=$\\]*$/u],
  ['text.path', /^(?:(?:~|\.{1,2})?\/[\p{L}._][\p{L}\d._-]*|(?:[\w.@-]+[\\/])+[\w-]+(?:\.[a-z]\w{0,9})+)$/u],
];

/** Detects a clip that has only links, e-mail addresses, paths or colours, one per line. */
export function valueType({ nonBlank }: Sample): TypeId | undefined {
  return forms.find(([, form]) => nonBlank.every((line) => form.test(line)))?.[0];
}
