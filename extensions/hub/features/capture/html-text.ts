/** Gets the text of a copy that offers only HTML. That is rare, so the parser is loaded on first use. */
export async function textFromHtml(html: string): Promise<string> {
  const [{ fromHtml }, { toText }] = await Promise.all([
    import('hast-util-from-html'),
    import('hast-util-to-text'),
  ]);
  return toText(fromHtml(html)).trim();
}
