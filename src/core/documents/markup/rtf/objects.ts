// What an RTF holds besides text: pictures, form fields and equations.
import { linearTextOf } from '../../../formulas/formula.ts';
import { formulaFromWord } from '../../../formulas/from-word.ts';
import type { Embedded } from '../references.ts';
import { symbolAt, tickBox } from '../runs.ts';
import type { XmlNode } from '../xml.ts';
import { controlIn, type Group, groupsIn, isGroup, ownText } from './parser.ts';

type TextOf = (group: Group | undefined) => string;

// The value of `\ffres` in a field that nobody has changed.
const unchanged = 25;

export function pictureOf(picture: Group, textOf: TextOf): Embedded {
  const description = groupsIn(picture, 'sp').find(
    (property) => ownText(groupsIn(property, 'sn')[0]) === 'wzDescription',
  );
  return {
    kind: 'Picture',
    title: textOf(groupsIn(description, 'sv')[0]),
    async load() {
      const binary = controlIn(picture, 'bin')?.data;
      if (binary) return Uint8Array.from(binary, (each) => each.charCodeAt(0));
      const hex = ownText(picture).replace(/\s/g, '');
      return new Uint8Array(hex.length >> 1).map((_, at) =>
        Number.parseInt(hex.slice(at * 2, at * 2 + 2), 16),
      );
    },
  };
}

/** What a field shows when that is not in its result: a tick box, a choice from a list, or a symbol. */
export function fieldValue(field: Group, instruction: string, textOf: TextOf): string | undefined {
  const [, code, font] = /^\s*SYMBOL\s+(\w+).*?\\f\s+"([^"]+)"/.exec(instruction) ?? [];
  if (font) return symbolAt(font, Number(code));
  const result = controlIn(field, 'ffres')?.value ?? unchanged;
  const value = result === unchanged ? (controlIn(field, 'ffdefres')?.value ?? 0) : result;
  if (instruction.includes('FORMCHECKBOX')) return tickBox(value === 1);
  return instruction.includes('FORMDROPDOWN') ? textOf(groupsIn(field, 'ffl')[value]) : undefined;
}

/** An equation is Word's own markup, with an `m` before each name. */
export function equationText(equation: Group, textOf: TextOf): string {
  function nodesOf(parent: Group): XmlNode[] {
    return parent.items.filter(isGroup).flatMap((group): XmlNode[] => {
      const name = group.destination.slice(1);
      if (group.destination === 'mmathPict') return [];
      if (!group.destination.startsWith('m') && group.items.some(isGroup)) return nodesOf(group);
      if (!group.destination.startsWith('m') || name === 'r') return [{ name: 't', text: textOf(group) }];
      const val = group.items.some(isGroup) ? '' : textOf(group);
      return [{ name, attributes: { val }, children: nodesOf(group) }];
    });
  }
  return linearTextOf(formulaFromWord({ name: 'oMath', children: nodesOf(equation) }));
}
