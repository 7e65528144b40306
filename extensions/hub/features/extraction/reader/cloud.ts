import sharp from 'sharp';
import type { Block, Page } from '#core/documents/document.ts';
import type { Recognise } from '#core/documents/ink.ts';
import { HubError, hasCode } from '#core/errors.ts';
import { hasLowConfidence, isLegible } from '#core/providers/ocr-modes.ts';
import { profileLabel, recipientOf } from '#core/providers/profile.ts';
import { cloudPage, ocrInstructions, transcriptionHtml } from '#core/providers/transcription.ts';
import { plural } from '#core/text/measures.ts';
import { createQueue } from '../../../base/async/queue.ts';
import type { CloudOcrConfig } from '../../providers/cloud-ocr-config.ts';
import type { ProviderTarget } from '../../providers/jobs.ts';
import { runProviderJob } from '../../providers/worker-client.ts';
import type { ReadRequest } from '../messages.ts';
import { readHtml } from './markup.ts';
import { openSource } from './open.ts';
import type { PageSource } from './page-source.ts';

// Vendors scale a larger picture down, or refuse it.
const maxSide = 2000;

/** The pages of a file, with a provider in place of the recogniser as the mode says. A page that needs no OCR stays here. */
export async function openWithCloud(
  request: ReadRequest,
  { mode, target }: CloudOcrConfig,
  recognise: Recognise,
): Promise<PageSource> {
  const queue = createQueue();
  let [usedRecogniser, sent] = [false, 0];
  let failure: string | undefined;
  const source = await openSource(request, async (picture, options) => {
    usedRecogniser = true;
    const found = await recognise(picture, options);
    // The recogniser may wrongly turn a page whose script it cannot read.
    return found.rotation === 0 || isLegible(found) ? found : recognise(picture, { asIs: true });
  });

  /** Runs in every mode, to find the orientation, and one page at a time, to know which page used the recogniser. */
  const readLocally = (number: number): Promise<{ page: Page; needsOcr: boolean }> =>
    queue.run(async () => {
      usedRecogniser = false;
      return { page: await source.readPage(number), needsOcr: usedRecogniser };
    });

  async function readInCloud(number: number, page: Page): Promise<Page | undefined> {
    if (typeof target === 'string') failure = target;
    // After one failure, the other pages would each wait for the same failure.
    if (failure || typeof target === 'string' || !source.render) return undefined;
    const upright = sharp(await source.render(number, maxSide)).rotate(
      (page.rotation - ((await source.rotation?.(number)) ?? 0) + 360) % 360,
    );
    try {
      const blocks = await transcribe(target, await upright.jpeg({ quality: 90 }).toBuffer());
      sent++;
      return cloudPage(page, blocks);
    } catch (error) {
      if (mode === 'cloud-only' || hasCode(error, 'internal')) throw error;
      failure = (error as Error).message;
      return undefined;
    }
  }

  return {
    ...source,
    async readPage(number) {
      const { page, needsOcr } = await readLocally(number);
      if (!needsOcr || (mode === 'local-first' && !hasLowConfidence(page))) return page;
      return (await readInCloud(number, page)) ?? page;
    },
    cloudNote() {
      const notes = [
        sent > 0 &&
          typeof target !== 'string' &&
          `${plural(sent, 'page')} read by ${recipientOf(target.profile)}.`,
        failure && `Cloud OCR failed, so local OCR was used. ${failure}`,
      ];
      return notes.filter(Boolean).join(' ') || undefined;
    },
  };
}

async function transcribe(target: ProviderTarget, picture: Uint8Array): Promise<Block[]> {
  let answer = '';
  const messages = [{ role: 'user' as const, content: 'Transcribe this page.' }];
  const question = { ...target, instructions: ocrInstructions, messages, picture, exact: true };
  // The provider worker ends with this process, which is how a read is cancelled.
  const ending = await runProviderJob('ask', question, new AbortController().signal, (update) => {
    if ('text' in update) answer += update.text;
  });
  if (ending === 'complete') return (await readHtml(Buffer.from(transcriptionHtml(answer)))).blocks;
  const advice =
    ending === 'length' || ending === 'prompt-cut'
      ? 'Choose a model with a larger context'
      : 'Choose another model';
  const cause = ending === 'filtered' ? ', and withheld the rest' : '';
  throw new HubError(
    'provider_failed',
    `${profileLabel(target.profile)} did not read the page to its end${cause}. ${advice}, or read it locally.`,
  );
}
