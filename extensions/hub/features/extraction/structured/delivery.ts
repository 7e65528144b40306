import type { Source } from '#core/clips/source.ts';
import { hasCode } from '#core/errors.ts';
import type { RunReport } from '#core/protocol/extraction.ts';
import { plural } from '#core/text/measures.ts';
import type { CallContext } from '../../../base/handlers.ts';
import type { Paths } from '../../../base/paths.ts';
import type { SettingsStore } from '../../../store/settings/store.ts';
import { type Extracted, outputChunks } from '../extracted.ts';
import type { JobControl } from '../jobs.ts';
import { type SaveRun, startSaveRun } from './run.ts';
import type { DocumentStore } from './store.ts';

export function emptyReport(): RunReport {
  return { files: [], failed: 0, skipped: 0, problems: [], copied: false };
}

export function startHubSaveRun(
  { paths, store }: { paths: Paths; store: DocumentStore },
  { requestId }: { requestId?: string },
  several: boolean,
  context: CallContext,
): SaveRun {
  return startSaveRun({
    paths,
    log: context.log,
    requestId,
    several,
    store: (params) => store(params, context),
  });
}

/** Call it before the save, so that a space that cannot be written does not lose the result. */
export async function copyJson(
  { settings }: { settings: SettingsStore },
  control: JobControl,
  extracted: Extracted,
  file: string,
  source: Source,
): Promise<boolean> {
  let text = '';
  for (const chunk of outputChunks(extracted, 'json', file)) {
    text += chunk;
    if (text.length > settings.values()['clipboard.maxBytes']) return false;
  }
  return control
    .copy({ content: { type: 'text', text }, source, at: Date.now() })
    .catch((error: unknown) => (hasCode(error, 'no_desktop') ? false : Promise.reject(error)));
}

export function summaryOf({ files, failed, skipped, copied }: RunReport): string {
  const counts = [
    `${plural(files.length, 'file')} saved`,
    failed && `${failed} failed`,
    skipped && `${skipped} skipped`,
  ];
  return `${counts.filter(Boolean).join(', ')}.${copied ? ' The JSON is on the clipboard.' : ''}`;
}
