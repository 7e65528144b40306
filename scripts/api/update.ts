// Writes the reference in docs/api.md, and the snapshot of the public surface. It refuses to record a breaking
// change unless it is given --allow-breaking.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../../extensions/hub/base/installation.ts';
import { breaksSince } from './breaks.ts';
import { readProgram } from './commands.ts';
import { withReference } from './reference.ts';
import { readOutputTypes } from './results.ts';
import { surfaceOf } from './surface.ts';

const page = join(packageRoot, 'docs/api.md');
const snapshot = join(packageRoot, 'tests/hub/api/public-surface.txt');

const outgoing = readOutputTypes();
writeFileSync(page, withReference(readFileSync(page, 'utf8'), outgoing));

const surface = surfaceOf(await readProgram(), outgoing);
const breaks = breaksSince(readFileSync(snapshot, 'utf8'), surface);
if (breaks.length > 0 && !process.argv.includes('--allow-breaking')) {
  console.error(
    `${breaks.join('\n')}\nThese break callers. Undo them, or run "npm run api -- --allow-breaking".`,
  );
  process.exitCode = 1;
} else writeFileSync(snapshot, `${surface.join('\n')}\n`);
