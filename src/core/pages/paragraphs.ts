import { codeBlock } from './listings.ts';
import { joinMarks } from './marks.ts';
import { element, findTags, isBlank, type PageNode, rawText, tagOf, text } from './tree.ts';

const inlineTag = /^(?:|a|br|img|input|strong|em|del|u|mark|sup|sub|code|math|note-reference)$/;

export function isInline(node: PageNode): boolean {
  return inlineTag.test(tagOf(node));
}

/** Wraps loose text in paragraphs. Two line breaks in a row start a new one, as in e-mail. */
export function paragraphs(nodes: PageNode[]): PageNode[] {
  const blocks: PageNode[] = [];
  let lines: PageNode[][] = [[]];
  const flush = (): void => {
    for (const block of blocksOf(lines)) blocks.push(block);
    lines = [[]];
  };
  for (const node of nodes) {
    if (tagOf(node) === 'br') lines.push([]);
    else if (isInline(node)) lines.at(-1)?.push(node);
    else {
      flush();
      blocks.push(node);
    }
  }
  flush();
  return blocks;
}

/** Word processors have no code blocks, only runs of monospaced paragraphs. */
export function joinCodeParagraphs(blocks: PageNode[]): PageNode[] {
  const result: PageNode[] = [];
  let run: PageNode[] = [];
  const flush = (): void => {
    while (run.length > 0 && codeIn(run.at(-1)) === '') run.pop();
    const code = run.map(codeIn).join('\n');
    if (code.includes('\n')) result.push(codeBlock(code));
    else result.push(...run);
    run = [];
  };
  for (const block of blocks) {
    const code = codeIn(block);
    if (code === undefined) {
      flush();
      result.push(block);
    } else if (code !== '' || run.length > 0) run.push(block);
  }
  flush();
  return result;
}

function codeIn(block: PageNode | undefined): string | undefined {
  const code = block?.type === 'element' ? block.properties.code : undefined;
  return typeof code === 'string' ? code : undefined;
}

/**
 * An empty line becomes an empty code paragraph, which `joinCodeParagraphs` keeps only between lines of code.
 */
function blocksOf(lines: PageNode[][]): PageNode[] {
  if (isEmpty(lines.at(-1) ?? [])) lines.pop();
  const groups: PageNode[][][] = [[]];
  for (const line of lines) {
    if (isEmpty(line)) groups.push([[]], []);
    else groups.at(-1)?.push(line);
  }
  return groups
    .filter((group) => group.length > 0)
    .map((group) => {
      const isCode = group.every((line) => line.every(isCodeOrSpace));
      const code = isCode ? group.map(codeLine).join('\n') : undefined;
      const children = group.flatMap((line, index) => [
        ...(index > 0 ? [element('br')] : []),
        ...tidyLine(line),
      ]);
      return element('p', children, { code });
    });
}

function codeLine(line: PageNode[]): string {
  const code = line.map((node) => (isBlank(node) && rawText(node) === ' ' ? '\0' : rawText(node))).join('');
  // Leading spaces between elements come from the markup's formatting, and are not indentation.
  return code.replace(/^\0+/, '').replaceAll('\0', ' ').replaceAll('\u00a0', ' ').trimEnd();
}

function isCodeOrSpace(node: PageNode): boolean {
  if (node.type === 'text') return isBlank(node);
  return (
    node.tagName === 'code' || (/^(?:strong|em)$/.test(node.tagName) && node.children.every(isCodeOrSpace))
  );
}

function isEmpty(line: PageNode[]): boolean {
  return (
    line.every((node) => !/[^\s\u200b]/.test(rawText(node))) &&
    findTags(line, 'img', 'input', 'note-reference').length === 0
  );
}

function tidyLine(line: PageNode[]): PageNode[] {
  const nodes = joinMarks(joinMarks(line));
  return nodes.flatMap((node, index): PageNode[] => {
    if (node.type === 'element') return [node];
    let value = node.value.replace(/[ \t]+/g, ' ');
    if (index === 0) value = value.trimStart();
    if (index === nodes.length - 1) value = value.trimEnd();
    return value ? [text(value)] : [];
  });
}
