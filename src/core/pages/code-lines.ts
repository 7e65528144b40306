import { isHidden } from './prune.ts';
import {
  attribute,
  type Element,
  elementsOf,
  findTags,
  hasClass,
  isBlank,
  type PageNode,
  rawText,
  styleOf,
  tagOf,
} from './tree.ts';

interface Line {
  text: string;
  /** The text of an element that opens the line and holds only a number. */
  number?: string;
}

const lineClass =
  /(?:^| )(?:(?:code|token|cm|view|ace|ec|CodeMirror|highlight|react-file)[-_]{0,2})?line(?: |$)/i;
const gutterClass = /line[-_]?n(?:o|um)|gutter|blob-num|ln-num|(?:^| )lnt?(?: |$)/i;
const numberToken = /(?:^| )(?:hljs-number|token|m[if]?|pl-c1|cm-number|lit)(?: |$)/;

export function isMarkedLine(node: Element): boolean {
  return lineClass.test(attribute(node, 'class')) || (node.tagName !== 'td' && 'dataLine' in node.properties);
}

/** Whether the texts are consecutive integers. */
export function areConsecutive(numbers: string[]): boolean {
  const first = Number.parseInt(numbers[0] ?? '', 10);
  return numbers.every((number, index) => isNumber(number) && Number.parseInt(number, 10) === first + index);
}

export function isGutter(node: Element): boolean {
  const marked = gutterClass.test(attribute(node, 'class')) || styleOf(node, 'user-select') === 'none';
  return marked && /^[\d\s.:|]*$/.test(rawText(node)) && !isMarkedLine(node);
}

/** Returns a listing's exact text, whether its lines end in newlines, `<br>` tags or the ends of elements. */
export function codeOf(listing: Element): string {
  const lines: Line[] = [];
  let line: Line = { text: '' };
  // Some highlighters end a line both with its element and with a character.
  let endedByElement = false;

  function endLine(): void {
    lines.push(line);
    line = { text: '' };
  }

  function write(value: string): void {
    const parts = (endedByElement ? value.replace(/^\n/, '') : value).split('\n');
    endedByElement &&= value === '';
    for (const [index, part] of parts.entries()) {
      if (index > 0) endLine();
      line.text += part;
    }
  }

  function visit(node: PageNode, inPre: boolean, inPair: boolean): void {
    if (node.type === 'text' || node.tagName === 'br') write(rawText(node));
    else if (!isGutter(node) && !isHidden(node) && !isToolbar(node)) visitElement(node, inPre, inPair);
  }

  /** A block with only a number is a line of code, unless it is one of a pair (line number and code). */
  function visitElement(node: Element, inPre: boolean, inPair: boolean): void {
    const opensLine = line.text === '' && line.number === undefined;
    if (opensLine && (inPair || !isLine(node)) && isBareNumber(node)) {
      line.number = rawText(node);
      line.text = line.number;
      endedByElement = false;
      return;
    }
    const ownLine = isLine(node);
    if (ownLine && line.text !== (line.number ?? '')) endLine();
    if (ownLine) endedByElement = false;
    const linesBefore = lines.length;
    const preformatted = inPre || node.tagName === 'pre';
    const indented = /^(?:table|tbody|tr|ol)$/.test(node.tagName) || (!preformatted && holdsLines(node));
    const isPair = node !== listing && node.tagName === 'div' && elementsOf(node).length === 2;
    for (const child of node.children)
      if (!(indented && isBlank(child) && rawText(child).includes('\n'))) visit(child, preformatted, isPair);
    const emptyLine =
      lines.length === linesBefore && (isMarkedLine(node) || /^(?:tr|li)$/.test(node.tagName));
    if (ownLine && (line.text !== '' || emptyLine)) {
      endLine();
      endedByElement = true;
    }
  }

  visit(listing, false, false);
  if (line.text !== '') endLine();
  const numbered = lines.length > 1 && areConsecutive(lines.map(({ number }) => number ?? ''));
  // Pages put a no-break or zero-width space in an empty line to keep its height.
  const exact = ({ text, number = '' }: Line): string =>
    text
      .slice(numbered ? number.length : 0)
      .replace(/^[\u00a0\u200b]$/, '')
      .replaceAll('\u00a0', ' ');
  return lines.map(exact).join('\n');
}

/** A bar within the listing, with its language's name and a button that copies it. */
function isToolbar(node: Element): boolean {
  return (
    node.tagName === 'div' && hasClass(node, /(?:header|toolbar)$/) && findTags([node], 'button').length > 0
  );
}

function isLine(node: Element): boolean {
  return (
    /^(?:div|p|li|tr|pre)$/.test(node.tagName) || isMarkedLine(node) || styleOf(node, 'display') === 'block'
  );
}

function holdsLines(node: Element): boolean {
  return elementsOf(node).some((child) => isLine(child) || tagOf(child) === 'table');
}

function isBareNumber(node: Element): boolean {
  const [only, ...others] = node.children;
  if (only?.type !== 'text' || others.length > 0 || only.value.includes('\n')) return false;
  return isNumber(only.value) && !numberToken.test(attribute(node, 'class'));
}

function isNumber(value: string): boolean {
  return /^\d{1,7}[.:]?$/.test(value.trim());
}
