import { z } from 'zod';
import { pictureTypes } from '#core/clips/picture.ts';
import { entryKinds, entryTypes, savedFileSchema, sourceSchema } from '#core/entries.ts';
import { sqliteCode } from '../../base/failure.ts';
import { type BackupFile, entryPages, notABackup } from '../../store/archive/backup/backup-file.ts';
import { type ChainRecord, matchesDigest } from '../../store/archive/chain.ts';

const json = (schema: z.ZodType): z.ZodType =>
  z.string().refine((text) => schema.safeParse(JSON.parse(text)).success);
const [text, optionalText] = [z.string(), z.string().nullable()];
const entrySchema = z.object({
  ...{ id: text, identity: text, app: text, site: text, labels: text, title: text, text },
  ...{
    space: optionalText,
    fileType: optionalText,
    salt: optionalText,
    recognisedText: optionalText,
    html: optionalText,
  },
  kind: z.enum(entryKinds),
  type: z.enum(entryTypes),
  pictureType: z.enum(pictureTypes).nullable(),
  at: z.int().min(-8.64e15).max(8.64e15),
  source: json(sourceSchema),
  files: json(z.array(savedFileSchema)),
  tags: json(z.array(text)),
  name: optionalText,
  uses: z.int(),
  usedAt: z.int().nullable(),
  longBytes: z.int().nullable(),
});

/** Validates every entry before a restore starts, so that a damaged backup changes nothing. */
export async function checkBackup(backup: BackupFile, signal: AbortSignal): Promise<void> {
  try {
    const recorded = new Set(
      backup.all<ChainRecord>('SELECT digest FROM records').map(({ digest }) => digest),
    );
    for await (const page of entryPages(backup, signal)) {
      for (const entry of page) {
        entrySchema.parse(entry);
        // A long copy's identity names its file.
        if (entry.longBytes !== null && (entry.kind !== 'history' || !/^[\w-]+$/.test(entry.identity)))
          throw notABackup();
        if (entry.kind === 'saved' && !matchesDigest(entry, entry, (digest) => recorded.has(digest)))
          throw notABackup();
      }
    }
  } catch (error) {
    throw signal.aborted || sqliteCode(error) === 'ioerr' ? error : notABackup();
  }
}
