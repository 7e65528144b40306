import { readFile, stat } from 'node:fs/promises';
import { type Clip, type Content, extensionOf } from '#core/clips/clip.ts';
import { sniffPicture } from '#core/clips/picture.ts';
import type { Source } from '#core/clips/source.ts';
import { HubError } from '#core/errors.ts';
import { destinationOf } from '#core/saving/plan.ts';
import { formatBytes } from '#core/text/measures.ts';
import { isPdf } from '../../base/fs/file-info.ts';
import { decodeText } from '../../base/fs/text-file.ts';
import { classified } from '../capture/classify.ts';
import { type PlanInputs, type Planned, planClip } from './planner.ts';

/**
 * Standard input is named and typed like a copy, but saved byte for byte, because its encoding is only a
 * guess.
 */
export async function readPiped(
  path: string,
  source: Source,
  maxBytes: number,
): Promise<{ clip: Clip; plan(inputs: PlanInputs): Promise<Planned> }> {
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
  const clip = classified({ content, source, at: Date.now() });

  if (!mediaType && text === undefined) {
    const plan = async ({ options }: PlanInputs): Promise<Planned> => {
      const extension = isPdf(bytes) ? '.pdf' : extensionOf(options.title?.trim() ?? '') || '.bin';
      const { name, ...destination } = destinationOf(clip, options, extension);
      return {
        plan: {
          ...destination,
          title: destination.title || name.stem,
          files: [{ ...name, bytes }],
        },
      };
    };
    return { clip: { content: { type: 'files', paths: [path] }, source, at: clip.at }, plan };
  }
  const asUtf8 = Buffer.from(text ?? '');
  return {
    clip,
    async plan(inputs) {
      const planned = await planClip(clip, inputs);
      const files = planned.plan.files.map((file) =>
        'bytes' in file && asUtf8.equals(file.bytes) ? { ...file, bytes } : file,
      );
      return { ...planned, plan: { ...planned.plan, files } };
    },
  };
}
