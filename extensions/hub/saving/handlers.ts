import { readFile, stat } from 'node:fs/promises';
import { isAbsolute } from 'node:path';
import { baseName, type Clip, type Content } from '#core/clips/clip.ts';
import { sniffPicture } from '#core/clips/picture.ts';
import { describeSource, hostOf, type Source, unknownSource, withFiles } from '#core/clips/source.ts';
import { HubError } from '#core/errors.ts';
import { planSave, type SavePlan } from '#core/saving/plan.ts';
import { formatBytes, plural } from '#core/text/measures.ts';
import type { Capture } from '../capture/capture.ts';
import type { Services } from '../services.ts';
import { decodeText } from '../system/text-file.ts';
import type { Handlers } from '../transport/handlers.ts';
import { isPdf } from './file-facts.ts';
import type { Saver } from './saver.ts';

interface Provenance {
  title?: string;
  url?: string;
}

export function savingHandlers(
  { settings, tell }: Services,
  capture: Capture,
  saver: Saver,
): Handlers<'save'> {
  return {
    async 'save.clipboard'(given, context) {
      const latest = await capture.latest();
      const clip = { ...latest, source: withProvenance(latest.source, given) };
      const { id, files, space } = await saver.save(clip, planSave(clip, given.title), context);
      const message = files.length === 1 ? baseName(files[0] ?? '') : plural(files.length, 'file');
      tell({ level: 'info', title: `Saved to ${space}`, message });
      return { id, files };
    },
    async 'save.file'({ path, unnamed, ...given }, context) {
      if (!isAbsolute(path)) throw new HubError('bad_request', 'The path must be absolute.');
      const [clip, plan] = unnamed
        ? await planUnnamed(path, given, settings.values()['clipboard.maxBytes'])
        : planCopy(path, given);
      const { id, files } = await saver.save(clip, plan, context);
      return { id, files };
    },
  };
}

function withProvenance(source: Source, { title, url }: Provenance): Source {
  if (!url) return source;
  // People leave the scheme off, as the address bar does.
  const address = /^[\w-]+(?:\.[\w-]+)+(?::\d+)?(?:[/?#]|$)/.test(url) ? `https://${url}` : url;
  if (!URL.canParse(address))
    throw new HubError('invalid_input', 'The URL is not an address. Write it as https://example.org/page.');
  const described = describeSource({ appNames: [source.app], windowTitle: title, url: address });
  return hostOf(address) || described.path ? described : { ...source, path: address };
}

function planCopy(path: string, given: Provenance): [Clip, SavePlan] {
  const source = withProvenance(withFiles(unknownSource, [path]), given);
  const clip: Clip = { content: { type: 'files', paths: [path] }, source, at: Date.now() };
  return [clip, planSave(clip, given.title)];
}

/** Standard input is named like a copy, but keeps its bytes, because its encoding is only a guess. */
async function planUnnamed(path: string, given: Provenance, maxBytes: number): Promise<[Clip, SavePlan]> {
  if ((await stat(path)).size > maxBytes) {
    throw new HubError(
      'too_large',
      `The input is larger than ${formatBytes(maxBytes)}. Save it as a file, or raise clipboard.maxBytes.`,
    );
  }
  const bytes = await readFile(path);
  const mediaType = sniffPicture(bytes);
  const text = mediaType || isPdf(bytes) ? undefined : decodeText(bytes);
  if (text?.trim() === '')
    throw new HubError('invalid_input', 'The input is empty, so there is nothing to save.');
  const content: Content = mediaType
    ? { type: 'picture', picture: { mediaType, bytes } }
    : { type: 'text', text: text ?? '' };
  const clip: Clip = { content, source: withProvenance(unknownSource, given), at: Date.now() };
  const plan = planSave(clip, given.title);
  if (mediaType || text !== undefined)
    return [clip, { ...plan, files: plan.files.map((file) => ({ ...file, bytes })) }];
  const files = plan.files.map((file) => ({ ...file, bytes, extension: isPdf(bytes) ? '.pdf' : '.bin' }));
  const asFile: Clip = { ...clip, content: { type: 'files', paths: [path] } };
  return [asFile, { ...plan, title: plan.title || (files[0]?.stem ?? ''), files }];
}
