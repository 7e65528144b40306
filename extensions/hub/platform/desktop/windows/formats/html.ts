// "HTML Format": a header of byte offsets, then a document in UTF-8 with the copied fragment marked in it.

const [startMark, endMark] = ['<!--StartFragment-->', '<!--EndFragment-->'];

export function parseHtmlFormat(data: Buffer): { html: string; url?: string } {
  const bytes = data.subarray(0, data.includes(0) ? data.indexOf(0) : undefined);
  const header = /^(?:\w+:[^\r\n]*(?:\r\n|\r|\n))*/.exec(bytes.toString('latin1', 0, 128 * 1024))?.[0] ?? '';
  const field = (name: string): string | undefined =>
    new RegExp(`^${name}:(.*)$`, 'm').exec(bytes.toString('utf8', 0, header.length))?.[1]?.trim();
  const document = bytes.toString('utf8', header.length);
  const url = field('SourceURL');
  return {
    html: needsContext(document) ? document : fragmentOf(document, bytes, header.length, field),
    url: url === 'about:blank' ? undefined : url,
  };
}

/**
 * The fragment alone is not always enough: Excel starts it inside the table, and Office keeps styles in the
 * head.
 */
function needsContext(document: string): boolean {
  const start = document.indexOf(startMark);
  return start >= 0 && /<(?:table|style|[ou]l|pre)\b/i.test(document.slice(0, start));
}

function fragmentOf(
  document: string,
  bytes: Buffer,
  least: number,
  field: (name: string) => string | undefined,
): string {
  // Many programs count characters instead of bytes, so the comment markers take priority over the offsets.
  const [start, end] = [document.indexOf(startMark), document.lastIndexOf(endMark)];
  if (start >= 0 && end > start) return document.slice(start + startMark.length, end);
  const [from, to] = [Number(field('StartFragment')), Number(field('EndFragment'))];
  return from >= least && to > from && to <= bytes.length ? bytes.toString('utf8', from, to) : document;
}

export function htmlFormat(html: string): Buffer {
  const [before, after] = [`<html><body>\r\n${startMark}`, `${endMark}\r\n</body></html>`];
  const headerOf = (offsets: number[]): string =>
    ['StartHTML', 'StartFragment', 'EndFragment', 'EndHTML'].reduce(
      (header, name, index) => `${header}${name}:${String(offsets[index] ?? 0).padStart(10, '0')}\r\n`,
      'Version:0.9\r\n',
    );
  const start = headerOf([]).length;
  const fragment = html.replaceAll('\0', '');
  const end = start + before.length + Buffer.byteLength(fragment);
  return Buffer.from(
    `${headerOf([start, start + before.length, end, end + after.length])}${before}${fragment}${after}\0`,
  );
}
