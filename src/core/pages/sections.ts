// The parts of a saved page that SmrtHub adds around the copied content.
import type { Clip } from '../clips/clip.ts';
import { titleOf } from '../clips/title.ts';
import { readableTime, sourceLabel, sourceUrl, zonedTime } from './provenance.ts';
import { type Element, element, type PageNode, text } from './tree.ts';

export function sectionTitle(clip: Clip): string {
  return clip.source.type === 'unknown' || clip.content.type === 'files' ? titleOf(clip) : clip.source.name;
}

/** Wraps one copy of a collection in a section headed by its source and time. */
export function sectionOf(clip: Clip, content: PageNode[]): Element {
  const [href, place] = [sourceUrl(clip.source), sourceLabel(clip.source)];
  const origin = place ? [href ? element('a', [text(place)], { href }) : text(place), text(' · ')] : [];
  const time = element('time', [text(readableTime(clip.at))], { dateTime: zonedTime(clip.at) });
  const heading = [element('h2', [text(sectionTitle(clip))]), element('p', [...origin, time])];
  return element('section', [element('header', heading), ...content]);
}

export function sectionText(clip: Clip, content: string): string {
  const origin = [sourceUrl(clip.source) ?? sourceLabel(clip.source), readableTime(clip.at)].filter(Boolean);
  return `== ${sectionTitle(clip)} ==\n${origin.join(' · ')}\n\n${content.trimEnd()}`;
}

/** Returns the relative URL of a file in the page's folder. */
export function fileReference(name: string): string {
  return encodeURIComponent(name.toWellFormed()).replaceAll('(', '%28').replaceAll(')', '%29');
}

/** Links to copied files, and the pictures among them. */
export function fileList(names: string[]): PageNode[] {
  const links = names.map((name) =>
    element('li', [element('a', [text(name)], { href: fileReference(name) })]),
  );
  const pictures = names
    .filter((name) => /\.(?:png|jpe?g|gif|webp|avif|bmp)$/i.test(name))
    .map((name) => element('p', [element('img', [], { src: fileReference(name), alt: name })]));
  return [element('ul', links, { className: ['files'] }), ...pictures];
}

export function missingPictureNote({ properties: { number, alt } }: Element): Element {
  return element('span', [text(`Image ${number} was not saved${alt ? `: ${alt}` : ''}`)], {
    className: ['gap'],
  });
}
