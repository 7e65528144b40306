import { escapeHtml } from '#core/text/html.ts';
import { monospacedFonts, sansFonts, serifFonts } from './fonts.ts';

// Like most generators of passwords, this one leaves out the letters that some fonts draw alike.
const letters = 'abcdefghijkmnopqrstuvwxyzABCDEFGHJKLMNPQRSTUVWXYZ23456789';
const alphabets = {
  '#': '000123456789',
  h: '0123456789abcdef',
  U: 'ABCDEFGHJKLMNPRSTUVWXYZ0123456789',
  t: letters,
  p: `${letters}!@#$%&*`,
};
const patterns = {
  amount: '##,###.##',
  card: '#### #### #### ####',
  digit: '#',
  guid: 'hhhhhhhh-hhhh-hhhh-hhhh-hhhhhhhhhhhh',
  hash: 'h'.repeat(40),
  iban: 'DE## #### #### #### #### ##',
  parcel: '1ZUUUUUU##########',
  password: 'p'.repeat(12),
  phone: '+44 ## #### ####',
  token: 't'.repeat(20),
  address: '10.##.#.1##:80##',
};
const themes = [
  ['#fff', '#222'],
  ['#1e1e1e', '#ddd'],
  ['#eef2f7', '#345'],
  ['#0b3d5c', '#fff'],
];

/** Passwords, card numbers, hashes and lone digits, as a list or between two lines of prose. */
export function* codes({ pick }) {
  for (let round = 0; round < 8; round++) {
    for (const [kind, pattern] of Object.entries(patterns)) {
      const code = () => pattern.replace(/[#hUtp]/g, (symbol) => pick([...alphabets[symbol]]));
      const lines =
        round % 2 ? [code(), code(), code(), code()] : ['Your code is below.', code(), 'Do not share it.'];
      const [background, colour] = pick(themes);
      const font = `${pick([12, 13, 14, 15, 16, 18])}px/1.6 "${pick([...sansFonts, ...sansFonts, ...serifFonts, ...monospacedFonts])}"`;
      yield {
        name: `${kind}-${round}`,
        scale: pick([1, 1, 1.25, 1.5, 2]),
        html: `<div style='display:inline-block;padding:10px;white-space:pre;background:${background};color:${colour};font:${font}'>${escapeHtml(lines.join('\n'))}</div>`,
      };
    }
  }
}
