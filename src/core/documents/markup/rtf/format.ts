import type { RunStyle } from '../runs.ts';
import type { Control } from './parser.ts';

/** The formatting in force. A group starts with a copy of its parent's. */
export interface Format extends RunStyle {
  font?: number;
  isHidden?: boolean;
  isDeleted?: boolean;
  /** How many characters follow each `\u` for readers without Unicode. */
  fallbackLength: number;
  style?: number;
  level?: number;
  depth?: number;
  isListed?: boolean;
  isInTable?: boolean;
}

const plainText = {
  font: undefined,
  position: undefined,
  isStruck: false,
  isHidden: false,
  isDeleted: false,
};
const plainParagraph = { style: undefined, level: undefined, depth: 0, isListed: false, isInTable: false };
const bodyOutlineLevel = 9;

export function applyControl(format: Format, { word, value }: Control): void {
  const isOn = value !== 0;
  if (word === 'plain') Object.assign(format, plainText);
  else if (word === 'pard') Object.assign(format, plainParagraph);
  else if (word === 'f') format.font = value;
  else if (word === 'super' || word === 'up') format.position = isOn ? 'superscript' : undefined;
  else if (word === 'sub' || word === 'dn') format.position = isOn ? 'subscript' : undefined;
  else if (word === 'nosupersub') format.position = undefined;
  else if (word === 'strike' || word === 'striked') format.isStruck = isOn;
  else if (word === 'v') format.isHidden = isOn;
  else if (word === 'deleted') format.isDeleted = isOn;
  else if (word === 'uc') format.fallbackLength = Math.max(0, value ?? 1);
  else if (word === 's') format.style = value;
  else if (word === 'outlinelevel')
    format.level = value !== undefined && value >= 0 && value < bodyOutlineLevel ? value + 1 : undefined;
  else if (word === 'ilvl') format.depth = Math.max(0, value ?? 0);
  else if (word === 'ls') format.isListed = isOn;
  else if (word === 'intbl') format.isInTable = isOn;
}

/** The control words that stand for a character. */
export const characters = new Map(
  Object.entries({
    tab: '\t',
    line: '\n',
    emdash: '—',
    endash: '–',
    bullet: '•',
    lquote: '‘',
    rquote: '’',
    ldblquote: '“',
    rdblquote: '”',
    emspace: ' ',
    enspace: ' ',
    qmspace: ' ',
    zwj: '\u200d',
    zwnj: '\u200c',
    '~': '\u00a0',
    _: '-',
  }),
);
