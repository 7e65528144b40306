import { unknownSource } from '#core/clips/source.ts';
import { dayMs } from '#core/text/time.ts';
import { openArchive } from '../../extensions/hub/store/archive/archive.ts';

/** Puts texts into the history of an instance whose hub is not running. `ages` gives each one's age in days. */
export function seedHistory({ paths }, ages) {
  const archive = openArchive(paths);
  for (const [text, days] of Object.entries(ages))
    archive.addToHistory({
      content: { type: 'text', text },
      source: unknownSource,
      at: Date.now() - days * dayMs,
    });
  archive.database.close();
}
