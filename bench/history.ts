import { proseGenerator } from './prose.ts';

const tenYearsMs = 3650 * 86_400_000;
const end = Date.UTC(2026, 0, 1);
const apps = [
  'Firefox',
  'Firefox',
  'Firefox',
  'Chromium',
  'Terminal',
  'Code',
  'Code',
  'Thunderbird',
  'Writer',
];

/** Generates ten years of typical copies: prose, code, URLs, commands, numbers and Chinese, mostly short. */
export function historyGenerator(seed) {
  const prose = proseGenerator(seed);
  const { random, pick, word, rareWord, text } = prose;
  const upTo = (limit) => Math.floor(random() * limit);
  const zipf = (count) => Math.floor(count ** random()) - 1;
  const plain = () => word().replaceAll('é', 'e');
  const name = () => plain() + plain().replace(/^./, (letter) => letter.toUpperCase());
  const hex = (length) => Array.from({ length }, () => upTo(16).toString(16)).join('');
  const lines = (count, line) => Array.from({ length: count }, line).join('\n');
  const sites = Array.from(
    { length: 2000 },
    () => `${rareWord().replaceAll('é', 'e')}.${pick(['com', 'org', 'io'])}`,
  );
  const site = () => sites[zipf(sites.length)];
  const hanzi = (length) =>
    Array.from({ length }, () => String.fromCharCode(0x4e00 + zipf(3000) * 6)).join('');
  const statement = () =>
    pick([
      () => `  const ${name()} = ${name()}(${plain()}, ${upTo(100)});`,
      () => `  if (!${name()}.${plain()}) return "${word()} ${word()}";`,
      () => `function ${name()}(${plain()}) {`,
      () => `  // ${text(40)}`,
      () => '}',
    ])();
  const quoting = (passage) =>
    passage.replace(/\. /g, () => (random() < 0.1 ? `, "${word()} ${word()}" ` : '. '));

  const shares = [
    [55, () => quoting(text(20 * 100 ** random()))],
    [15, () => lines(1 + zipf(40), statement)],
    [10, () => `https://${site()}/${plain()}/${plain()}-${plain()}?id=${hex(8)}`],
    [8, () => `${pick(['git', 'docker', 'npm', 'ssh'])} ${plain()} --${plain()} /srv/${plain()}/${hex(7)}`],
    [5, () => lines(1 + zipf(20), () => `${word()}\t${upTo(1e6)}\t${(random() * 1000).toFixed(2)}`)],
    [4, () => `${plain()}.${plain()}${upTo(1000)}@${site()}`],
    [3, () => hanzi(10 + zipf(200))],
  ];
  const makers = shares.flatMap(([share, make]) => Array(share).fill(make));

  return {
    ...prose,
    site,
    hex,
    hanzi,
    clip: () => pick(makers)(),
    /** A line for `smrthub import`. One in twenty is a save, and one in five thousand is pinned. */
    line(index, count) {
      const source = pick(apps);
      return {
        text: pick(makers)(),
        source,
        url: /Firefox|Chromium/.test(source) ? `https://${site()}/${plain()}` : undefined,
        at: Math.round(end - tenYearsMs * (1 - index / count)),
        kind: index % 20 === 0 ? 'saved' : 'history',
        pinned: index % 5000 === 1,
      };
    },
  };
}

/** Query generators by kind. Words have the same frequencies as in the entries. */
export function queryKinds({ random, pick, word, rareWord, site, hex, hanzi }) {
  const year = () => 2016 + Math.floor(random() * 10);
  return {
    'common word': () => pick(['the', 'of', 'and', 'that', 'const', 'https', word()]),
    'one letter': () => pick([...'abcdefghijklmnopqrstuvwxyz7', hanzi(1)]),
    'rare word': rareWord,
    'part of a word': () => pick([rareWord().slice(1, 5), word().slice(0, 2), hex(6), hanzi(2)]),
    'two or three words': () => pick([`${word()} ${word()}`, `${word()} ${word()} ${rareWord()}`]),
    phrase: () => pick([`"${word()} ${word()}"`, `"${word()} ${word()} ${word()}"`]),
    'no hit': () => pick([rareWord() + rareWord(), `the ${rareWord()}qx`, hex(12)]),
    filtered: () =>
      `${word()} ${pick([`site:${site()}`, 'app:code', 'app:excel', 'type:picture', 'type:link', 'type:saved', 'is:pinned', `after:${year()}`, `before:${year()}`, `after:2021-03 before:2021-04`])}`,
  };
}
