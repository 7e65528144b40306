/** For owners that offer markup and no text. The parser loads on first use, which for most people is never. */
export async function textFromHtml(html: string): Promise<string> {
  const [{ fromHtml }, { toText }] = await Promise.all([
    import('hast-util-from-html'),
    import('hast-util-to-text'),
  ]);
  return toText(fromHtml(html)).trim();
}
