import { type Sample, shareOf } from './sample.ts';
import { findFileType, type TypeId } from './types.ts';

const hunk =
  /^(?:@@ -\d+(?:,\d+)? \+\d+(?:,\d+)? @@|diff --git \S|--- \S.*\n\+\+\+ \S|\*{3} \d+,\d+ \*{4}$|\d+(?:,\d+)?[acd]\d+(?:,\d+)?\n[<>] )/m;
const instruction =
  /^(?:FROM \S+(?: \S+)?(?: [aA][sS] \S+)?$|(?:RUN|COPY|ADD|WORKDIR|USER|VOLUME|SHELL|HEALTHCHECK) [^A-Z]|(?:ENV|ARG|LABEL) \w|(?:CMD|ENTRYPOINT) |EXPOSE [\d$])/;
const interpreters = new Map([
  ['dash', 'sh'],
  ['ksh', 'sh'],
  ['ash', 'sh'],
  ['pwsh', 'ps1'],
  ['luajit', 'lua'],
]);

/** The type that a text declares in its first line. */
export function declaredType({ nonBlank }: Sample): TypeId | undefined {
  const [first = ''] = nonBlank;
  const program = /^#! ?\/(?:\S*\/)?(?:env +(?:-\S+ +)*)?([a-z]+)[\d.]*(?: |$)/.exec(first)?.[1];
  // A script for Node may be TypeScript, which the model can tell.
  if (program && program !== 'node')
    return findFileType(interpreters.get(program) ?? program)?.typeId as TypeId | undefined;
  if (/^<\?php\b/.test(first)) return 'code.php';
  if (!first.startsWith('<')) return undefined;
  const opening = nonBlank.join('\n');
  const root = /<([a-z][\w:.-]*)/i.exec(opening.replace(/<!--[\s\S]*?(?:-->|$)/g, ''))?.[1]?.toLowerCase();
  if (opening.includes('<?php')) return 'code.php';
  if (root === 'svg' && !/=\{/.test(opening)) return 'markup.svg';
  if (root === 'html' || /^<!doctype html/i.test(first)) return 'markup.html';
  return first.startsWith('<?xml') ? 'markup.xml' : undefined;
}

/** Whether the text has a diff header, other than inside a Markdown code fence. */
export function hasDiffHeader({ lines }: Sample): boolean {
  const text = lines.join('\n');
  const header = hunk.exec(text);
  return header !== null && !/^```/m.test(text.slice(0, header.index));
}

/** Strips the diff markers from lines that could be the middle of a hunk. Otherwise returns undefined. */
export function stripDiffMarkers({ lines, nonBlank }: Sample): string[] | undefined {
  if (nonBlank.length < 3 || !lines.every((line) => /^(?:[ +-]|$)/.test(line))) return undefined;
  const marked = lines.filter((line) => /^[+-]/.test(line));
  const hasContext = lines.some((line) => /^ [^\s*]/.test(line));
  // Bullets, comments, options and tables start with "+" or "-" too, so they are not evidence.
  const evidence = marked.filter(
    (line) =>
      /^\+(?![-=+\d])|^-(?:[\t}\])]| {2}(?!\p{L}))/u.test(line) || (hasContext && /^-[^-\s\d]/.test(line)),
  );
  const isList =
    marked.every((line) => /^[+-] \S/.test(line) && line[0] === marked[0]?.[0]) &&
    marked.length === nonBlank.length;
  return evidence.length > 0 && !isList ? lines.map((line) => line.slice(1)) : undefined;
}

export function isDockerfile({ lines }: Sample): boolean {
  const statements = lines
    .filter((line, at) => /^[^\s#]/.test(line) && !lines[at - 1]?.endsWith('\\'))
    .map((line) => line.replace(/\s+/g, ' '));
  const share = shareOf(statements, instruction);
  const keywords = new Set(statements.map((line) => line.split(' ', 1)[0]));
  return (
    share > 0.8 &&
    (keywords.size > 1 || keywords.has('RUN') || keywords.has('ENV')) &&
    shareOf(statements, /[/=:.-]\w/) > 0
  );
}
