import { z } from 'zod';
import { versionPattern } from './version.ts';

/** The latest release for one platform. It is published as the signed file `<platform>.json`. */
export const releaseSchema = z.object({
  version: z.string().regex(versionPattern),
  platform: z.string(),
  /** The name of the portable archive, which is a signed file too. */
  archive: z.string().regex(/^[\w.-]+\.(?:tar\.gz|zip)$/),
  /** What changed, as plain text. */
  notes: z.string(),
});

export type Release = z.infer<typeof releaseSchema>;
