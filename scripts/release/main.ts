// Makes the key for updates, and signs the archives that "npm run package" has made.
import { readFileSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { program } from 'commander';
import { decodeText } from '../../extensions/hub/base/fs/text-file.ts';
import { packageRoot } from '../../extensions/hub/base/installation.ts';
import { makeKey } from './keys.ts';
import { signRelease } from './metadata.ts';

program.name('npm run release --');

program
  .command('key')
  .description('make a key, in a folder outside the repository')
  .argument('<folder>')
  .option('--replaces <folder>', 'the key that released builds trust now')
  .action((folder: string, { replaces }: { replaces?: string }) => {
    if ((resolve(folder) + sep).startsWith(packageRoot + sep))
      throw new Error('A private key must never be committed. Give a folder outside the repository.');
    makeKey(folder, replaces);
    console.log(
      `Keep ${resolve(folder)} secret and backed up. Build with --update-key ${join(resolve(folder), 'root.json')}`,
    );
  });

program
  .command('sign')
  .description('write the signed metadata beside the archives')
  .requiredOption('--key <folder>', 'the folder of the key')
  .option('--notes <file>', 'what changed, as plain text')
  .option('--days <n>', 'how long the metadata is valid', '90')
  .option('--out <folder>', 'where the archives are', 'release')
  .action(({ key, notes: file, days, out }: { key: string; notes?: string; days: string; out: string }) => {
    if (!/^[1-9]\d{0,3}$/.test(days)) throw new Error('--days must be a whole number from 1 to 9999.');
    const notes =
      file === undefined ? undefined : decodeText(readFileSync(file))?.replaceAll('\r\n', '\n').trim();
    if (file !== undefined && !notes) throw new Error(`${file} holds no text.`);
    for (const { archive } of signRelease(out, { key, notes, days: Number(days) }))
      console.log(`Signed ${archive}`);
    console.log(`Publish all of ${resolve(out)}, and sign again within ${days} days.`);
  });

try {
  program.parse();
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
