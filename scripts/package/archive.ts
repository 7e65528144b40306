import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { zipSync } from 'fflate';
import { filesIn } from './app.ts';

/** Formats a checksum line as sha256sum does. */
function checksumLine(folder: string, path: string): string {
  return `${createHash('sha256')
    .update(readFileSync(join(folder, path)))
    .digest('hex')}  ${path}\n`;
}

/** Packs a folder with a SHA256SUMS file inside, and writes the archive's checksum beside it. */
export function pack(folder: string, archive: string): void {
  writeFileSync(
    join(folder, 'SHA256SUMS'),
    filesIn(folder)
      .map((path) => checksumLine(folder, path))
      .join(''),
  );
  const name = basename(folder);
  if (archive.endsWith('.zip')) {
    const files = filesIn(folder).map((path) => [`${name}/${path}`, readFileSync(join(folder, path))]);
    writeFileSync(archive, zipSync(Object.fromEntries(files)));
  } else {
    // Without this variable, tar on macOS adds a "._" file for every file.
    const env = { ...process.env, COPYFILE_DISABLE: '1' };
    const unowned = process.platform === 'linux' ? ['--owner=0', '--group=0', '--numeric-owner'] : [];
    execFileSync('tar', ['-czf', archive, ...unowned, '-C', dirname(folder), name], {
      env,
      stdio: 'inherit',
    });
  }
  writeFileSync(`${archive}.sha256`, checksumLine(dirname(archive), basename(archive)));
}
