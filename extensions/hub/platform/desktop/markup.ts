const declaration = '<meta http-equiv="content-type" content="text/html; charset=utf-8">';

/** LibreOffice and Apple's text system read markup without a declaration as Latin-1. */
export function declaredHtml(html: string): string {
  const declared = /^<meta[^>]+charset=["']?utf-8/i.test(html) || !/[^\s!-~]|\u00a0/.test(html);
  return declared ? html : declaration + html;
}
