/** Markup that is already escaped, and is inserted into templates unchanged. */
export class Html {
  readonly markup: string;

  constructor(markup: string) {
    this.markup = markup;
  }
}

type Part = Html | string | number | false | null | undefined | Part[];

const style = `
:root { color-scheme: light dark; --line: #8884; --good: #17713a; --bad: #b3261e; --warn: #8a5a00; --muted: #5c5c5c }
@media (prefers-color-scheme: dark) { :root { --good: #7bd69a; --bad: #ffa9a1; --warn: #f0c060; --muted: #b0b0b0 } }
body { max-width: 62rem; margin: 2rem auto; padding: 0 1rem; font: 16px/1.5 system-ui, sans-serif }
h1 { margin-bottom: 0 } h2 { margin: 2rem 0 .5rem; font-size: 1.2rem }
table { width: 100%; border-collapse: collapse } p, li, td { overflow-wrap: anywhere }
th, td { padding: .35rem .75rem .35rem 0; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top }
td { min-width: 5.5rem } th[scope=row] { width: 32% } code { font-size: .85em } summary { margin-top: 2rem; cursor: pointer }
.good { color: var(--good) } .bad { color: var(--bad) } .warn { color: var(--warn) } .muted { color: var(--muted) }`;

/** A template tag that escapes every value, except those that are already `Html`. */
export function html(strings: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(strings.map((text, at) => text + markupOf(parts[at])).join(''));
}

/** Builds a self-contained page. Its content security policy allows only the script with the given hash. */
export function page(title: string, body: Html, extra: { style?: string; scriptHash?: string } = {}): string {
  const scripts = extra.scriptHash ? `; script-src 'sha256-${extra.scriptHash}'` : '';
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'${scripts}">
<title>${title}</title><style>${new Html(style + (extra.style ?? ''))}</style></head>
<body><main><h1>${title}</h1>
${body}
</main></body></html>
`.markup;
}

export function table(headings: string[], rows: Part[][], whenEmpty = 'None.'): Html {
  if (rows.length === 0) return html`<p class="muted">${whenEmpty}</p>`;
  return html`<table><tr>${headings.map((heading) => html`<th scope="col">${heading}</th>`)}</tr>
${rows.map((row) => html`<tr>${row.map((cell) => html`<td>${cell}</td>`)}</tr>\n`)}</table>`;
}

/** Builds a table of labels and values. Rows with an empty value are left out. */
export function facts(rows: [label: string, value: Part][]): Html {
  const shown = rows.filter(([, value]) => markupOf(value) !== '');
  return html`<table>${shown.map(([label, value]) => html`<tr><th scope="row">${label}</th><td>${value}</td></tr>\n`)}</table>`;
}

function markupOf(part: Part): string {
  if (Array.isArray(part)) return part.map(markupOf).join('');
  if (part === false || part === null || part === undefined) return '';
  if (part instanceof Html) return part.markup;
  return String(part).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}
