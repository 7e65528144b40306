import { type Clip, type TextContent, textOf } from '#core/clips/clip.ts';
import type { FileType } from '#core/detection/types.ts';
import { mayBeCodeListing, mayNeedMarkup } from '#core/pages/prechecks.ts';
import { chooseForm, type SaveForm } from '#core/saving/form.ts';
import type { SaveFormat, SaveOptions } from '#core/saving/options.ts';
import { destinationOf, planSave, type SavePlan } from '#core/saving/plan.ts';
import type { Settings } from '#core/settings/definitions.ts';
import { classified } from '../capture/classify.ts';

export interface Planned {
  plan: SavePlan;
  /** The text to index for search, if it differs from the clip's text. */
  text?: string;
  missingPictures?: number;
}

export interface PlanInputs {
  options: SaveOptions;
  defaultFormat: SaveFormat;
  settings: Settings;
  signal: AbortSignal;
}

const composer = (): Promise<typeof import('./pages/composer.ts')> => import('./pages/composer.ts');

/**
 * Decides which files a clip becomes and builds their content, which may mean parsing markup and downloading
 * pictures.
 */
export async function planClip(clip: Clip, inputs: PlanInputs): Promise<Planned> {
  const { options, defaultFormat, signal } = inputs;
  const form = chooseForm(clip, options, defaultFormat);
  const exact =
    options.format && options.format !== 'text' ? undefined : await withoutLineNumbers(clip, signal);
  if (exact) return { ...(await planClip(exact, inputs)), text: textOf(exact.content) };

  if (form.kind === 'page') {
    const page = await planPage([clip], clip, form.format, inputs);
    if (page.isRich || !form.ifRich) return page;
    return planClip(clip, { ...inputs, options: { ...options, format: 'text' } });
  }
  const text = form.kind === 'cells' ? undefined : await ungarbledText(clip, signal);
  if (text !== undefined)
    return { plan: planSave({ ...clip, content: { type: 'text', text } }, options, typeOf(form)), text };
  const plan = planSave(clip, options, typeOf(form));
  if (form.kind !== 'cells') return { plan };
  const csv = await (await composer()).tableAsCsv(clip.content as TextContent, signal);
  // Excel reads a CSV file as UTF-8 only when it has a byte-order mark.
  const bytes = Buffer.from(/\P{ASCII}/u.test(csv) ? `\ufeff${csv}` : csv);
  return { plan: { ...plan, files: plan.files.map(({ stem, extension }) => ({ stem, extension, bytes })) } };
}

function typeOf(form: SaveForm): FileType | undefined {
  return 'type' in form ? form.type : undefined;
}

/** An app's plain text runs 10³ into 103, and drops formulas and list labels. Then the markup gives the text. */
async function ungarbledText(clip: Clip, signal: AbortSignal): Promise<string | undefined> {
  const { content } = clip;
  if (!('html' in content) || !content.html || !mayNeedMarkup(content.html)) return undefined;
  return (await composer()).textFromMarkup(clip, signal);
}

/** A browser's plain text of a code listing has its line numbers mixed in, or its lines run together. */
async function withoutLineNumbers(clip: Clip, signal: AbortSignal): Promise<Clip | undefined> {
  const { content, source } = clip;
  // An editor's own text is already exact, and must stay byte for byte.
  if (source.type !== 'web' || !('html' in content) || !content.html || !mayBeCodeListing(content.html))
    return undefined;
  const text = await (await composer()).exactCode(content.html, signal);
  return text === undefined || text.trim() === content.text.trim()
    ? undefined
    : classified({ ...clip, content: { type: 'text', text } });
}

/** `lead` is the clip that determines the page's name and folder. */
export async function planPage(
  clips: Clip[],
  lead: Clip,
  format: Extract<SaveForm, { kind: 'page' }>['format'],
  { options, settings, signal }: PlanInputs,
): Promise<Planned & { isRich: boolean }> {
  const { name, ...destination } = destinationOf(lead, options, format === 'markdown' ? '.md' : '.html');
  const { stem } = name;
  const pictures = {
    download: settings['web.downloadPictures'],
    maxBytes: settings['web.maxPictureBytes'],
    maxCount: settings['web.maxPictures'],
    timeoutSeconds: settings['web.timeoutSeconds'],
  };
  const request = { clips, title: destination.title, stem, format, savedAt: Date.now(), pictures };
  const { files, text, pictureCount, hasTable, missingPictures } = await (await composer()).composePage(
    request,
    signal,
  );
  // A Markdown note with no attachments needs no folder.
  const [note, ...others] = files(destination.folders.join('/'));
  const file =
    note && others.length === 0 && clips.length === 1
      ? { ...note, ...name }
      : { stem, extension: '', contents: files };
  return {
    plan: { ...destination, files: [file] },
    text:
      clips.length > 1 || ('html' in lead.content && mayNeedMarkup(lead.content.html ?? ''))
        ? text
        : undefined,
    isRich: pictureCount > 0 || hasTable,
    missingPictures,
  };
}
