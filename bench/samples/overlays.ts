import { escapeHtml } from '#core/text/html.ts';
import { scenery } from '../../tests/support/camera.ts';
import { sansFonts, serifFonts } from './fonts.ts';
import { wrappedLines } from './sentences.ts';

const outline = [-2, 0, 2].flatMap((x) => [-2, 0, 2].map((y) => `${x}px ${y}px 1px #000`)).join();

function subtitle(prose) {
  const { pick } = prose;
  const look = pick([
    `color:#fff;text-shadow:${outline}`,
    `color:#ff0;text-shadow:${outline}`,
    'color:#fff;text-shadow:0 0 4px #000,1px 1px 2px #000',
  ]);
  return `<div style='display:inline-block;padding:${pick([90, 240])}px 50px 24px;text-align:center;background:${scenery(prose)};font:${pick([400, 700])} ${pick([20, 24, 30])}px/1.35 "${pick(sansFonts)}";${look}'>${wrappedLines(pick, 2, 42).map(escapeHtml).join('<br>')}</div>`;
}

function banner(prose) {
  const { pick } = prose;
  const [title, line] = wrappedLines(pick, 2, 32).map(escapeHtml);
  const look = pick([
    'color:#fff;background:#0007',
    'color:#111;background:#fff9',
    'color:#fff;background:linear-gradient(90deg,#c2185bdd,#1565c0aa)',
  ]);
  return `<div style='display:inline-block;padding:40px;background:${scenery(prose)};font:${pick([16, 20])}px "${pick([...sansFonts, ...serifFonts])}"'><div style="padding:10px;${look}"><b style="font-size:1.8em">${title}</b><br>${line}</div></div>`;
}

function selection({ pick, random }) {
  const [background, colour] = pick([
    ['#fff', '#222'],
    ['#1e1e1e', '#ddd'],
  ]);
  const look = pick([
    'background:#2a62c9;color:#fff',
    'background:#b3d7ff;color:#000',
    'background:#ff0;color:#000',
    'color:#4a80d8;text-decoration:underline',
  ]);
  const lines = wrappedLines(pick, 2, 50).map((line) => {
    const words = escapeHtml(line).split(' ');
    const from = Math.floor(random() * (words.length - 2));
    return words
      .toSpliced(from, 2, `<span style="${look}">${words.slice(from, from + 2).join(' ')}</span>`)
      .join(' ');
  });
  return `<div style='display:inline-block;padding:12px;background:${background};color:${colour};font:${pick([13, 15, 17])}px/1.6 "${pick([...sansFonts, ...serifFonts])}"'>${lines.join('<br>')}</div>`;
}

/** Text on pictures, and text that is partly selected. */
export function* overlays(prose) {
  for (let index = 0; index < 48; index++) {
    const make = [subtitle, banner, selection][index % 3];
    yield { name: `${make.name}-${index}`, scale: prose.pick([1, 1, 1.5]), html: make(prose) };
  }
}
