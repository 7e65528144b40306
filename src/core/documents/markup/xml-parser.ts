import { parser as createParser } from 'sax';
import { HubError } from '../../errors.ts';
import type { XmlNode } from './xml.ts';

/** A tree takes about ten times the memory of its markup. */
export const maxMarkupBytes = 32 * 1024 * 1024;
const [maxElements, maxDepth] = [1_500_000, 500];

/** Sees each element as it ends, and returns true to keep it out of the tree. `parents` starts with the root. */
export type TakeElement = (element: XmlNode, parents: XmlNode[]) => boolean;

export interface XmlParser {
  write(text: string): void;
  /** Returns the root. */
  end(): XmlNode;
}

export function markupTooLarge(): HubError {
  return new HubError('too_large', 'Its markup is larger than 32 MiB. Split it, or export it as PDF.');
}

export function nestedTooDeeply(): HubError {
  return new HubError('too_large', 'Its markup is nested too deeply to read. Export it as PDF.');
}

/** Builds a tree from a stream of XML. The limits count only what stays in the tree. No DTD is read. */
export function createXmlParser(take?: TakeElement): XmlParser {
  const parser = createParser(true, { position: false, maxBufferLength: maxMarkupBytes });
  const parents: XmlNode[] = [];
  // The two counts as each open element began.
  const counts: number[] = [];
  let [elements, characters] = [0, 0];
  let root: XmlNode | undefined;

  function append(parent: XmlNode, child: XmlNode): void {
    if (parent.children) parent.children.push(child);
    else parent.children = parent.text ? [{ text: parent.text }, child] : [child];
    parent.text = undefined;
  }

  parser.onerror = (error) => {
    throw /buffer length/i.test(error.message) ? markupTooLarge() : error;
  };
  parser.onopentag = ({ name, attributes }) => {
    if (parents.length >= maxDepth) throw nestedTooDeeply();
    counts.push(elements++, characters);
    if (elements > maxElements)
      throw new HubError('too_large', 'Its markup has more than 1.5 million elements. Split it.');
    let kept: XmlNode['attributes'];
    for (const key in attributes) {
      characters += key.length + (attributes[key]?.length ?? 0);
      kept = attributes;
    }
    if (characters > maxMarkupBytes) throw markupTooLarge();
    parents.push({ name, attributes: kept, text: undefined, children: undefined });
  };
  parser.ontext = parser.oncdata = (text) => {
    const parent = parents.at(-1);
    characters += text.length;
    if (characters > maxMarkupBytes) throw markupTooLarge();
    if (parent?.children) parent.children.push({ text });
    else if (parent) parent.text = (parent.text ?? '') + text;
  };
  parser.onclosetag = () => {
    const element = parents.pop() as XmlNode;
    const [charactersBefore = 0, elementsBefore = 0] = [counts.pop(), counts.pop()];
    const parent = parents.at(-1);
    if (!parent) root = element;
    else if (take?.(element, parents)) [elements, characters] = [elementsBefore, charactersBefore];
    else append(parent, element);
  };

  return {
    write: (text) => void parser.write(text),
    end() {
      parser.close();
      return root ?? {};
    },
  };
}
