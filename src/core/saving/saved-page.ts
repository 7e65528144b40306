/**
 * Reads the save time and source URL from a reader page or Markdown note. Returns undefined for other text.
 */
export function readProvenance(text: string): { savedAt: number; url?: string } | undefined {
  const head = text.slice(0, 4000);
  const isReaderPage = head.includes('<meta name="generator" content="SmrtHub">');
  const facts = isReaderPage
    ? text.slice(text.lastIndexOf('<footer>'))
    : (/^---\s+title: .*?[\r\n]---/s.exec(head)?.[0] ?? '');
  const savedAt = Date.parse(/(?:^saved: |<time datetime=")([\dT:+-]{25})/m.exec(facts)?.[1] ?? '');
  const url = /(?:^source: |<dt>Source<\/dt><dd><a href=)"(https?:[^"]+)"/m.exec(facts)?.[1];
  return Number.isNaN(savedAt)
    ? undefined
    : { savedAt, url: isReaderPage ? url?.replaceAll('&amp;', '&') : url };
}
