import { escapeHtml } from '#core/text/html.ts';
import { scenery } from '../../tests/support/camera.ts';
import { chineseFonts, sansFonts, serifFonts } from './fonts.ts';
import { chinese, passage } from './sentences.ts';

function writer(prose, sentences) {
  const { pick } = prose;
  const isChinese = sentences === chinese;
  const text = (length) => escapeHtml(passage(pick, sentences, isChinese ? length / 3 : length));
  return {
    text,
    title: () =>
      escapeHtml(
        isChinese
          ? pick(sentences).match(/\p{sc=Han}{4,14}/u)[0]
          : pick(sentences).match(/\w.{14,34}\w(?= )/)[0],
      ),
    paragraphs: (count, length) =>
      Array.from({ length: count }, () => `<p style="margin:0;text-indent:2em">${text(length)}</p>`).join(''),
    picture: (height) => `<div style="height:${height}px;margin:6px 0;background:${scenery(prose)}"></div>`,
    font: pick(isChinese ? chineseFonts : [...serifFonts, ...sansFonts.slice(0, 2)]),
    leading: isChinese ? 1.45 : 1.15,
  };
}

function newspaper({ title, paragraphs, picture, font, leading }) {
  const story = (columns, size, body) =>
    `<div style="font-size:${size}px;font-weight:700;margin:8px 0">${title()}</div><div style="columns:${columns};column-gap:14px">${body}</div>`;
  return `<div style='width:900px;padding:24px;background:#f6f3ec;text-align:justify;font:12px/${leading} "${font}"'>
    ${story(4, 38, paragraphs(3, 220) + picture(120) + paragraphs(4, 220))}<hr>
    <div style="display:flex;gap:20px"><div style="flex:3">${story(3, 24, paragraphs(5, 200))}</div>
    <div style="flex:1;border-left:1px solid;padding-left:12px">${story(1, 16, paragraphs(2, 120))}</div></div></div>`;
}

function article({ title, text, paragraphs, picture, font, leading }) {
  const section = (number) => `<h4 style="margin:10px 0 4px">${number}. ${title()}</h4>${paragraphs(2, 300)}`;
  return `<div style='width:700px;padding:56px;background:#fff;text-align:justify;font:13px/${leading} "${font}"'>
    <h2 align=center>${title()}</h2><p style="margin:0 50px 16px;font-size:12px">${text(300)}</p>
    <div style="columns:2;column-gap:24px">${section(1)}${picture(130)}${section(2)}${section(3)}</div></div>`;
}

function slide({ title, text, picture, font }) {
  return `<div style='width:900px;height:500px;padding:30px;background:linear-gradient(#fff,#cfdcec);font:22px/1.4 "${font}"'>
    <h2 style="margin:0;padding:10px;background:#17406d;color:#fff">${title()}</h2>
    <div style="display:flex;gap:30px"><div style="flex:2"><p>${text(1)}<p style="color:#c00">${text(1)}<p>${text(1)}</div><div style="flex:1;padding-top:24px">${picture(260)}</div></div></div>`;
}

function notes({ title, text }) {
  return `<div style='width:560px;padding:32px 48px;color:#1d2b6b;background:repeating-linear-gradient(#fffdf5 0 30px,#9ab 30px 31px,#fffdf5 31px 32px);font:20px/32px "Comic Neue","AR PL UKai CN"'>
    ${title()}<br>${[1, 2, 3, 4, 5].map((number) => `${number}. ${text(1)}`).join('<br>')}</div>`;
}

/** Newspapers, papers, slides and notes at the low resolutions at which they are passed around. */
export function* publications(prose, sentences) {
  const { pick } = prose;
  for (let index = 0; index < 8; index++) {
    const make = [newspaper, article, slide, notes][index % 4];
    yield {
      name: `${make.name}-${index}`,
      scale: pick([1, 1.25, 1.6]),
      html: make(writer(prose, sentences)),
      wear: { angle: 0, blur: 0.5, grain: pick([0, 3]), shadow: 0, quality: pick([55, 75]) },
    };
  }
}
