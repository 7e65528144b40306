import { relative } from 'node:path';
import { bytesIfThere } from './instance.ts';
import { filesUnder } from './scope.ts';

// What shows that a file holds content, even where that is compressed: a database, a PNG, a JPEG, a WebP, gzip as
// Node writes it, or the header of an app's own formats.
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the signatures of binary formats.
const signatures = /SQLite format 3\0|\x89PNG\r\n|JFIF\0.\x01|WEBPVP8|\x1f\x8b\x08\0{6}|"sizes":\[/;
const holdsNoContent = /\.lock$|^Run\/window\//;

/** Turns encryption on, and returns the key. */
export async function turnOn(instance, options) {
  const [{ recoveryKey }] = await instance.json(['encryption', 'on'], options);
  return recoveryKey.replaceAll('-', '').toLowerCase();
}

/** Reads every byte of the data folder but the space, and returns the files that show the pattern or a signature. */
export function legibleFiles(instance, pattern) {
  const anyCase = new RegExp(pattern, 'i');
  return filesUnder(instance.home)
    .filter((path) => !path.startsWith(instance.space))
    .filter((path) => {
      const [name, bytes] = [relative(instance.home, path), bytesIfThere(path)];
      // Without its zeros, UTF-16 reads like the rest.
      const texts = [name, bytes.toString('latin1'), bytes.toString('latin1').replaceAll('\0', '')];
      return (
        texts.some((text) => anyCase.test(text)) || (!holdsNoContent.test(name) && signatures.test(texts[1]))
      );
    })
    .map((path) => relative(instance.home, path));
}

export async function exportAll(hub) {
  const lines = [];
  for (let after = 0; after !== null; ) {
    const page = await hub.call('archive.export', { after });
    lines.push(...page.lines);
    after = page.next;
  }
  return lines;
}
