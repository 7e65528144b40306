import { appendFileSync, createReadStream, mkdirSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { Unzip, UnzipInflate } from 'fflate';
import { extract } from 'tar';

/** Unpacks a portable archive, without the one folder that holds everything in it. */
export async function unpack(archive: string, folder: string): Promise<void> {
  mkdirSync(folder);
  if (archive.endsWith('.zip')) return unzip(archive, folder);
  // Synchronous, so that nothing is still being written when a failure is cleaned up.
  extract({ file: archive, cwd: folder, strip: 1, strict: true, preserveOwner: false, sync: true });
}

async function unzip(archive: string, folder: string): Promise<void> {
  const reader = new Unzip((file) => {
    if (file.name.endsWith('/')) return;
    const path = join(folder, ...file.name.split('/').slice(1));
    if (!path.startsWith(folder + sep)) throw new Error('An entry lies outside the archive.');
    mkdirSync(dirname(path), { recursive: true });
    file.ondata = (error, bytes) => {
      if (error) throw error;
      appendFileSync(path, bytes);
    };
    file.start();
  });
  reader.register(UnzipInflate);
  for await (const chunk of createReadStream(archive, { highWaterMark: 256 * 1024 })) reader.push(chunk);
  reader.push(new Uint8Array(), true);
}
