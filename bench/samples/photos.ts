import { escapeHtml } from '#core/text/html.ts';
import { sansFonts, serifFonts } from './fonts.ts';
import { wrappedLines } from './sentences.ts';

function sheet({ pick, random }, lineCount, curl) {
  const spread = (most) => (random() * 2 - 1) * most;
  const lines = wrappedLines(pick, lineCount, 58).map(escapeHtml);
  return {
    html: `<div style='display:inline-block;padding:60px;background:#f4f0e6;color:#222;font:${pick([18, 20, 24])}px/${curl ? 1.25 : 1.55} "${pick([...serifFonts, ...serifFonts, ...sansFonts])}"'>${lines.join('<br>')}</div>`,
    camera: {
      desk: pick([30, 60, 110, 170]),
      turn: spread(0.1),
      tiltX: spread(0.15),
      tiltY: spread(0.2),
      curl: curl * pick([-1, 1]),
    },
    wear: {
      angle: 0,
      blur: 0.5 + random() * 0.6,
      grain: 2 + random() * 6,
      shadow: 0.2 + random() * 0.4,
      quality: pick([60, 80]),
    },
  };
}

/** A flat sheet on a desk, in uneven light and in perspective. */
export function* photos(prose) {
  for (let index = 0; index < 16; index++) yield { name: `sheet-${index}`, scale: 1, ...sheet(prose, 7, 0) };
}

/** The page of an open book, which bends towards its spine. */
export function* curvedPages(prose) {
  for (let index = 0; index < 6; index++)
    yield { name: `book-${index}`, scale: 1.5, ...sheet(prose, 28, 0.08 + prose.random() * 0.12) };
}
