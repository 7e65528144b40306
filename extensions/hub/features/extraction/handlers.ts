import type { Picture } from '#core/clips/clip.ts';
import { type Source, unknownSource, withFiles } from '#core/clips/source.ts';
import { HubError } from '#core/errors.ts';
import { type OcrMode, requestedOcrMode } from '#core/providers/ocr-modes.ts';
import type { NotifyUser } from '../../base/feature.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { Paths } from '../../base/paths.ts';
import { requireAbsolute } from '../../base/typed-path.ts';
import type { Desktop } from '../../platform/desktop/desktop.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Catalogue } from '../../store/spaces/catalogue.ts';
import type { Capture } from '../capture/capture.ts';
import { type CloudOcrConfig, cloudOcrConfig } from '../providers/cloud-ocr-config.ts';
import type { Reader } from './client.ts';
import type { DroppedFiles } from './dropped-files.ts';
import type { Jobs } from './jobs.ts';
import type { LanguageHandlers } from './languages/handlers.ts';
import { ocrSetupFor } from './languages/setup.ts';
import { sourcesOf } from './sources.ts';
import type { DocumentStore } from './structured/store.ts';
import { extractClipToJson, extractFilesToJson } from './structured/to-json.ts';
import { extractToText } from './to-text.ts';

interface Dependencies {
  paths: Paths;
  settings: SettingsStore;
  spaces: Catalogue;
  desktop: Desktop;
  capture: Capture;
  notifyUser: NotifyUser;
  quickReader: Reader;
  bulkReader: Reader;
  jobs: Jobs;
  store: DocumentStore;
  droppedFiles: DroppedFiles;
}

const screen: Source = { type: 'app', name: 'Screen snip', path: '', app: 'SmrtHub' };
const choices = ['Files', 'A folder', 'A folder and its subfolders'];

export function extractHandlers(
  dependencies: Dependencies,
): Omit<Handlers<'extract'>, 'extract.receive' | keyof LanguageHandlers> {
  const { capture, desktop, jobs, quickReader, notifyUser } = dependencies;
  let asking = false;

  /** A second press of a hotkey must not stack a second overlay or picker on the first. */
  async function ask<Value>(question: () => Promise<Value>): Promise<Value> {
    if (asking) throw new HubError('busy', 'A snip or a file picker is already open. Finish that one first.');
    asking = true;
    return question().finally(() => {
      asking = false;
    });
  }

  const withCloud = <Options extends Partial<Record<OcrMode, boolean>>>(
    options: Options,
  ): Options & { cloud?: CloudOcrConfig } => ({
    ...options,
    cloud: cloudOcrConfig(dependencies, requestedOcrMode(options)),
  });
  const snip = (signal: AbortSignal): Promise<Picture> => ask(() => desktop.snip(signal));

  return {
    'extract.store': dependencies.store,
    async 'extract.clipboardText'(options, context) {
      const clip = await capture.latest();
      return extractToText(
        dependencies,
        { sources: sourcesOf(clip), source: clip.source, ...withCloud(options) },
        context,
      );
    },
    'extract.clipboardStructured': async (options, context) =>
      extractClipToJson(dependencies, await capture.latest(), withCloud(options), context),
    async 'extract.snip'(_, { signal }) {
      const picture = await snip(signal);
      await capture.put({ content: { type: 'picture', picture }, source: screen, at: Date.now() });
      notifyUser({ level: 'info', title: 'Snip copied', message: 'The picture is on the clipboard.' });
      return { bytes: picture.bytes.length };
    },
    async 'extract.snipText'(options, context) {
      const { lang, cloud } = withCloud(options);
      const ocr = ocrSetupFor(dependencies, lang);
      const snipping = snip(context.signal);
      // The models load while the user drags.
      quickReader.warm(ocr);
      const { bytes } = await snipping;
      // Windows' Snipping Tool copies its picture, which must not pass for a copy made during the reading.
      await capture.settled();
      return extractToText(dependencies, { sources: [{ bytes }], source: screen, lang, cloud }, context);
    },
    'extract.fileText'({ file, path = file, out, ...options }, context) {
      const sources = [{ path: absolute(path) }];
      const source = withFiles(unknownSource, [absolute(path)]);
      return extractToText(
        dependencies,
        { sources, source, ...withCloud(options), out: out && absolute(out) },
        context,
      );
    },
    'extract.fileStructured': ({ file, path = file, ...options }, context) =>
      extractFilesToJson(dependencies, [absolute(path)], withCloud(options), context),
    async 'extract.documents'({ pick, path, paths: given = path ? [path] : [], ...asked }, context) {
      const options = withCloud(asked);
      const { signal } = context;
      if (given.length > 0) return extractFilesToJson(dependencies, given.map(absolute), options, context);
      const picked = await ask(async () => {
        if (pick !== 'ask') return desktop.pick(pick, signal);
        const choice = await desktop.choose('What should be extracted?', choices, signal);
        options.recursive = choice === 2;
        return desktop.pick(choice === 0 ? 'files' : 'folder', signal);
      });
      return extractFilesToJson(dependencies, picked, options, context);
    },
    'extract.copy': ({ id }) => jobs.copyResult(id).then(() => null),
    'extract.cancel'({ id }) {
      jobs.cancel(id);
      return null;
    },
  };
}

function absolute(path: string | undefined): string {
  if (path === undefined) throw new HubError('bad_request', 'Name the file with --path.');
  requireAbsolute(path);
  return path;
}
