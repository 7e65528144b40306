import { baseName } from '#core/clips/clip.ts';
import { type FileName, freeNames, legalFileName } from '#core/saving/names.ts';
import { sha256 } from '../../../../base/digest.ts';
import type { PageFile } from '../jobs.ts';
import type { ShownPicture } from './picture-content.ts';

/** The files saved beside a page. Each `add` method returns the name by which the page refers to the file. */
export interface Attachments {
  addPicture(picture: ShownPicture, number: number): string;
  addCopy(path: string): string;
  list(): PageFile[];
}

export function createAttachments(reserved: string[]): Attachments {
  const taken = [...reserved];
  const pictures = new Map<string, PageFile>();
  const copies = new Map<string, PageFile>();

  function claim(wanted: FileName): string {
    const name = freeNames(wanted, taken).next().value;
    taken.push(name);
    return name;
  }

  return {
    addPicture({ bytes, extension }, number) {
      const digest = sha256(bytes);
      const file = pictures.get(digest) ?? { name: claim({ stem: `image-${number}`, extension }), bytes };
      pictures.set(digest, file);
      return file.name;
    },
    addCopy(path) {
      const file = copies.get(path) ?? { name: claim(legalFileName(baseName(path))), copyOf: path };
      copies.set(path, file);
      return file.name;
    },
    list: () => [...pictures.values(), ...copies.values()],
  };
}
