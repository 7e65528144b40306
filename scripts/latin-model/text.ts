// The text of the training lines: prose, names, numbers, codes and source code, and words in other scripts.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { iconPlaceholder, placeholderFor, type Script, scripts } from '#core/ocr/decoding/scripts.ts';
import type { Random } from '../detection/random.ts';

/** A word as it is drawn, and as the network should read it. */
export interface Token {
  drawn: string;
  label: string;
  /** Set when it needs a font of its own. */
  fonts?: Script | 'icons';
}

const range = (from: number, to: number): string =>
  String.fromCharCode(...Array.from({ length: to - from + 1 }, (_, index) => from + index));
const [lower, upper, digits] = [range(97, 122), range(65, 90), range(48, 57)];

/** What is added to the English model's alphabet. An accented letter is its base letter and then a combining mark. */
export const addedSymbols = [
  ...'^`ßøØæÆœŒłŁı¿¡±×÷µ½¼¾²³≤≥≠≈→←↑↓•·–−✓†₹„αβγδλπσΔΩ',
  ...'\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0328',
  ...scripts.map(placeholderFor),
  iconPlaceholder,
];

const accented = 'áááààââããäääååçççéééèèêêëëëíííìîîïïïñññóóóòôôõööööúúùûûûüüüüýøøæœßßłłąęćńśźżčěřšžňůőűğşıā';
// Common letters are repeated, so that random words look somewhat like real ones.
const foreignLetters: Record<Script, string> = {
  Cyrillic: `${range(0x430, 0x44f)}ооооееееаааиииннттссррввллккмдпуяыьёії`,
  Greek: `${range(0x3b1, 0x3c9)}ααοοιιεεττννηάέήίόύ`,
  Arabic: `${range(0x627, 0x63a)}${range(0x641, 0x64a)}اااللليممونرتب`,
  Hebrew: `${range(0x5d0, 0x5ea)}ייווההלמא`,
  Devanagari: range(0x915, 0x928) + range(0x92a, 0x930) + range(0x935, 0x939),
  Thai: `${range(0xe01, 0xe2e)}าาานนรรเเอกม`,
  Hangul:
    '이다는의에을를가한고하지로서기사은도리자시대있수어인아나일해적정부으것그들전상주제보장만라과게국니면요습원동성문화여소없했관경우세신연학생위계공회말비방개중물실내마무했음할되된월년달열람좌석',
  Kana: `${range(0x3042, 0x3093)}${range(0x30a2, 0x30f3)}ののにはをたがでてとしいー`,
  Han: `${'的一是不了人在有中大上为个国我以要他时来用们生到作地于出就分对成会可主年日月下十三二工小、。'.repeat(40)}${range(0x4e00, 0x9fa5).replace(/(.)...../g, '$1')}`,
};

/** `folder` has english.txt, words.txt, code.txt and some latin-*.txt. */
export function createTextSource(
  folder: string,
  { next, between, pick }: Random,
): (isMonospaced: boolean) => () => Token {
  const wordsIn = (name: string): string[] =>
    readFileSync(join(folder, name), 'utf8').split(/\s+/).filter(Boolean);
  const [english, dictionary, code] = [wordsIn('english.txt'), wordsIn('words.txt'), wordsIn('code.txt')];
  const otherLatin = readdirSync(folder)
    .filter((name) => name.startsWith('latin-'))
    .map(wordsIn);
  const accentedWords = otherLatin.map((words) => words.filter((word) => /\P{ASCII}/u.test(word)));

  const some = (letters: string, least: number, most = least): string =>
    Array.from({ length: between(least, most) }, () => letters[between(0, letters.length - 1)]).join('');
  const pattern = (shape: string): string => shape.replace(/#/g, () => some(`${digits}001`, 1));
  const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);
  const word = (): string => pick(dictionary);
  const integer = (): string => String(Math.floor(10 ** (next() * 3.3)) - 1);
  const amount = (): string =>
    some('123456789', 1) +
    pattern(
      pick(['', '#', '##']) +
        pick([
          '.##',
          '.##',
          '.00',
          '.#',
          ',###',
          ',###',
          ',###.##',
          ',000',
          ',###,###',
          ',##',
          '.###,##',
          '.###',
        ]),
    );
  const quantity = (): string => (next() < 0.5 ? integer() : next() < 0.2 ? pattern('0.##') : amount());

  const number = (): string =>
    pick([
      quantity,
      quantity,
      quantity,
      () => some(digits, 1),
      () => some(`${digits}000001`, 4),
      () =>
        pattern(
          pick([
            '####',
            '####',
            '##',
            '###-####',
            '(###)',
            '+##',
            '########',
            '.#',
            '.##',
            '#.',
            '(#)',
            '[##]',
            '#.#.#',
          ]),
        ),
      () =>
        pattern(
          pick([
            '20##-0#-1#',
            '##/##/20##',
            '#/##/##',
            '##:##',
            '##:##:##',
            '##.##.19##',
            '1##.##.#.##',
            '##-##',
          ]),
        ),
      () => pick([...'$$$€€££¥₹#-+~<>']) + quantity(),
      () =>
        quantity() +
        pick([
          '%',
          '%',
          ',',
          '.',
          ')',
          '*',
          'x',
          'K',
          'M',
          'kg',
          'g',
          'ml',
          'mm',
          'L',
          'px',
          'th',
          'p',
          'GB',
          'pm',
          's',
        ]),
      () => `(${quantity()})`,
    ])();
  const identifier = (): string =>
    pick([
      () => some(lower + upper + digits, 5, 18),
      () => some(`${lower}${upper}${digits}${digits}!#$%&*@?+=-_`, 6, 14),
      () => some(range(33, 126), 1, 8),
      () => some(upper + digits + digits, 3, 14),
      () => `${some(upper, 1, 4)}${pick(['', '-', '/', ':'])}${pattern('#'.repeat(between(1, 8)))}`,
      () => some(`${digits}abcdef`, 6, 24),
      () => [8, 4, 4].map((count) => some(`${digits}abcdef`, count)).join('-'),
      () => pick(['0x', '#', '']) + some(`${digits}ABCDEF`, 2, 8),
      () => some(`0O1lIo5S8B2Zij${some(lower + upper, 8)}`, 4, 10),
      () => some(upper, 1, 5),
      () => some(lower + upper, 1, 2),
      () =>
        `${word()}${pick(['.', '_', '', integer()])}${some(lower, 0, 3)}@${word()}.${pick(['com', 'org', 'io'])}`.toLowerCase(),
      () =>
        `${pick(['https://', 'www.', '/', '~/', 'C:\\'])}${word()}${pick(['.com/', '/', '_', '-', '.', '?id='])}${next() < 0.5 ? word() : integer()}`,
    ])();
  const symbol = (): string =>
    pick([
      () => pick([...'±×÷≤≥≠≈→→←↑↓•••·––—✓©®§&|/=<>*+-°€½¼¾']),
      () => pick([...'±×÷≤≥≠≈→→←↑↓•••·––—✓©®§&|/=<>*+-°€½¼¾']),
      () =>
        pick([
          'µg',
          'µm',
          'µL',
          'µs',
          '°C',
          '°F',
          'm²',
          'm³',
          'cm²',
          'km²',
          'kΩ',
          'I/O',
          'II',
          'III',
          'IV',
          'I',
          "I'll",
          'OK',
        ]),
      () => pick([...'−−−±≤≥≈§×']) + quantity(),
      () => integer() + pick([...'°½¼¾²€¢', `–${integer()}`, `×${integer()}`]),
      () => capitalised(word()) + pick([...'™®†²*']),
      () => pick([...'αβγδλπσΔΩ']) + pick(['', '', ',', `-${word()}`]),
      () =>
        pick([
          `¿${capitalised(word())}`,
          `¡${capitalised(word())}`,
          `«${word()}»`,
          `„${word()}“`,
          `${word()}—${word()}`,
        ]),
    ])();
  const name = (): string => {
    const real = pick(pick(accentedWords));
    const letters = [...word()];
    letters[next() < 0.2 ? 0 : between(0, letters.length - 1)] = some(accented, 1);
    const chosen = real && next() < 0.45 ? real : letters.slice(0, between(3, 9)).join('');
    return next() < 0.5 ? capitalised(chosen) : chosen;
  };
  const running = (words: string[]): (() => string) => {
    let at = between(0, words.length - 1);
    return () => words[at++ % words.length] as string;
  };
  const typeset = (text: string): string =>
    text.replace(/^"/, '“').replace(/^['`]/, '‘').replace(/"/g, '”').replace(/'/g, '’').replace(/--+/g, '—');

  function foreign(script: Script): Token {
    const letters = foreignLetters[script];
    const placeholder = placeholderFor(script);
    if (script === 'Han' || script === 'Kana') {
      const drawn = some(letters, 1, 6);
      return { drawn, label: placeholder.repeat(drawn.length), fonts: script };
    }
    const vowels = { Devanagari: 'ाािीुेों्', Thai: 'ัิี่้ื' }[script as string];
    const plain = vowels
      ? some(letters, 2, 5).replace(/./g, (letter) => letter + some(vowels, 0, 1))
      : some(letters, script === 'Hangul' ? 1 : 2, script === 'Hangul' ? 4 : 9);
    const drawn = next() < 0.05 ? plain.toUpperCase() : next() < 0.2 ? capitalised(plain) : plain;
    const stop = next() < 0.12 && script !== 'Arabic' && script !== 'Hebrew' ? some('.,', 1) : '';
    return { drawn: drawn + stop, label: placeholder + stop, fonts: script };
  }

  return (isMonospaced) => {
    const prose = running(english);
    const label = (): string => capitalised(word()) + pick(['', '', '', ':', ',', '.']);
    const mixtures: [weight: number, sources: (() => string)[]][] = [
      [isMonospaced ? 6 : 20, [prose]],
      [isMonospaced ? 24 : 3, [running(code)]],
      [15, [prose, prose, prose, label, number, identifier, symbol, name]],
      [10, [number, number, number, label]],
      [6, [label, label, number, prose]],
      [5, [number]],
      [13, [identifier]],
      [isMonospaced ? 2 : 9, [symbol, symbol, number, prose]],
      [isMonospaced ? 3 : 16, [name, name, name, prose]],
      [3, [running(pick(otherLatin))]],
    ];
    const sources = pick(
      mixtures.flatMap(([weight, mixture]) => new Array<typeof mixture>(weight).fill(mixture)),
    );
    const isUpperCase = next() < 0.14 && !sources.includes(symbol);
    const isTypeset = !isMonospaced && sources.includes(prose) && next() < 0.6;
    const script = next() < 0.07 ? pick([...scripts, 'Cyrillic', 'Cyrillic', 'Han'] as const) : undefined;
    const [foreignShare, iconShare] = [pick([1, 0.85, 0.5]), next() < 0.06 ? 0.4 : 0];

    return () => {
      if (script && next() < foreignShare) return foreign(script);
      if (next() < iconShare) return { drawn: '', label: iconPlaceholder, fonts: 'icons' };
      let text = pick(sources)();
      if (isUpperCase) text = text.toUpperCase();
      if (isTypeset) text = typeset(text);
      // A monospaced font draws these as it does a hyphen.
      if (isMonospaced) text = text.replace(/[−–—]/g, '-');
      return { drawn: text, label: text.normalize('NFD').replaceAll('=\u0338', '≠') };
    };
  };
}
