import { type Clip, extensionOf } from '../clips/clip.ts';
import { type FileType, findFileType } from '../detection/types.ts';
import { HubError } from '../errors.ts';
import { mayHaveFormulas, mayHavePictures, mayHaveTable } from '../pages/prechecks.ts';
import { fileNameFor } from './names.ts';
import type { SaveFormat, SaveOptions } from './options.ts';

/**
 * How a clip is saved. `plain` is a picture, copied files or a `.txt`. A page with `ifRich` is made only
 * if the copy turns out to have pictures or a table.
 */
export type SaveForm =
  | { kind: 'plain' }
  | { kind: 'cells' | 'typed'; type: FileType }
  | { kind: 'page'; format: Exclude<SaveFormat, 'text'>; ifRich: boolean };

const pageFormats: Record<string, 'reader' | 'markdown'> = { '.html': 'reader', '.md': 'markdown' };

/** The file type whose extension ends a typed name. */
export function typeNamedBy(title = ''): FileType | undefined {
  const extension = extensionOf(title.trim());
  const type = findFileType(extension);
  return type && fileNameFor(title.trim(), type.extension, '').extension.toLowerCase() === extension
    ? type
    : undefined;
}

/** Chooses how to save a clip: by the user's options and typed extension, then the clip's type, then the space's format. */
export function chooseForm(
  { content, detection, secret }: Clip,
  options: SaveOptions,
  spaceFormat: SaveFormat,
): SaveForm {
  const isText = content.type === 'text' || content.type === 'table';
  if (options.type !== undefined) {
    if (!isText)
      throw new HubError(
        'invalid_input',
        'Only text can be given a type. Pictures and files keep their own.',
      );
    return formOfType(options.type, content.type === 'table');
  }
  const named = isText && !options.format ? typeNamedBy(options.title) : undefined;
  // A web copy that is named as a page or a note is meant to keep its formatting.
  const page = named && 'html' in content && content.html ? pageFormats[named.extension] : undefined;
  if (page) return { kind: 'page', format: page, ifRich: false };
  if (named) return formOfType(named.typeId, content.type === 'table');
  if (options.format && options.format !== 'text')
    return { kind: 'page', format: options.format, ifRich: false };
  if (!isText || secret) return { kind: 'plain' };

  const format = options.format ?? spaceFormat;
  const html = (content.type === 'text' && content.html) || '';
  // The plain text of formulas, or of prose around a table, can look like code or data.
  const misleads =
    mayHaveFormulas(html) || (mayHaveTable(html) && /^\.[ct]sv$/.test(detection?.extension ?? ''));
  const detected = formOfType(
    content.type === 'table' ? 'csv' : ((misleads ? undefined : detection?.typeId) ?? 'txt'),
    content.type === 'table',
  );
  if (!options.format && (mayHavePictures(html) || mayHaveTable(html))) {
    return {
      kind: 'page',
      format: format === 'text' ? 'reader' : format,
      ifRich: format === 'text' || detected.kind !== 'plain',
    };
  }
  return detected.kind !== 'plain' || format === 'text' ? detected : { kind: 'page', format, ifRich: false };
}

function formOfType(name: string, isTable: boolean): SaveForm {
  const type = findFileType(name);
  if (!type)
    throw new HubError(
      'bad_request',
      'There is no such file type. Give an extension that SmrtHub knows, such as py, json or txt.',
    );
  if (type.extension === '.txt') return { kind: 'plain' };
  return { kind: isTable && type.extension === '.csv' ? 'cells' : 'typed', type };
}
