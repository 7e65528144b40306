import type { Random } from './random.ts';

/**
 * Generates letters, chats and lists, which packages lack, by filling templates with words from real prose.
 */
export function everydayText(prose: string, random: Random): string {
  const { between, pick, next } = random;
  const source = prose.match(/[\p{L}\p{M}'’]+/gu) ?? ['note'];
  const words = (low: number, high: number): string => {
    const start = between(0, Math.max(0, source.length - high));
    return source.slice(start, start + between(low, high)).join(' ');
  };
  const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
  const name = (): string => capital(words(1, 1));
  const digits = (count: number): string => Array.from({ length: count }, () => between(0, 9)).join('');
  const several = (line: (at: number) => string, most = 9): string =>
    Array.from({ length: between(2, most) }, (_, at) => line(at)).join('\n');
  const sentence = (): string => capital(words(3, 14)) + pick(['.', '.', '.', '?', '!', '', ',', ';', ' :)']);
  const time = (): string => `${between(1, 23)}:${digits(2)}${pick(['', '', ' AM', ' pm'])}`;
  const date = (): string =>
    [between(1, 28), between(1, 12), between(1990, 2030)].join(pick(['/', '.', '-']));
  const phone = (): string =>
    `${pick([`+${digits(2)} `, `(${digits(3)}) `, '0'])}${digits(3)}${pick([' ', '-'])}${digits(4)}`;
  const price = (): string =>
    `${pick(['$', '$', '€', '£', ''])}${between(1, 999)}${pick(['', `.${digits(2)}`, `,${digits(3)}`])}`;
  const address = (): string => `${words(1, 1)}@${words(1, 1)}.${pick(['com', 'org', 'de'])}`.toLowerCase();
  const link = (): string => `https://www.${words(1, 1)}.com/${words(1, 1)}`.toLowerCase();
  const amount = (): string =>
    `${pick([`${between(1, 500)}`, '1/2', '2'])}${pick([' ', ' g ', 'x ', ' cups ', ' tsp '])}`;
  const value = (): string =>
    pick([name, sentence, date, time, phone, price, address, link, () => words(1, 4)])();
  const aside = (): string =>
    pick(['', '', '', '', ` (${words(1, 3)})`, `, ${words(1, 2)}`, ` - ${price()}`]);
  const heading = (): string => pick(['', '', `${capital(words(1, 3))}:\n`, `${capital(words(1, 3))}\n\n`]);
  const bullet = pick(['- ', '- ', '* ', '• ', '', '', '– ', '[ ] ', '•\t', '+ ']);
  const [counted, short, numbering] = [next() < 0.4, next() < 0.6, pick(['. ', ') ', '.\t'])];
  const item = (): string => (counted ? amount() : '') + (short ? words(1, 3) : sentence()) + aside();
  const list = (): string => heading() + several(() => bullet + item());
  const steps = (): string => heading() + several((at) => `${at + 1}${numbering}${sentence()}`);
  const speakers = [name(), name()].map((each) => (counted ? each.toLowerCase() : each));
  const turn = pick([
    () => `${pick(speakers)}: `,
    () => `[${time()}] ${pick(speakers)}: `,
    () => `[${date()}, ${time()}] ${pick(speakers)}: `,
    () => `<${pick(speakers)}> `,
    () => `${pick(speakers)}  ${time()}\n`,
  ]);
  const letter = (): string =>
    `${pick(['Dear', 'Hi', 'Hello', name()])} ${name()},\n\n${several(sentence, 4)}\n\n${capital(words(1, 2))},\n${pick(['', '-- \n'])}${name()}\n${pick(['', phone(), address(), link()])}`;
  const figure = pick([
    price,
    phone,
    date,
    time,
    () => digits(between(1, 12)),
    () => `${digits(2)}.${digits(1)}%`,
  ]);
  const alphabet = [...pick(['0123456789abcdef', 'ABCDEFGHJKLMNPQRSTUVWXYZ0123456789-'])];
  return pick([
    list,
    list,
    () => several(() => `[${name()}]\n${several(() => capital(words(2, 6)), 4)}`, 3),
    () => several(() => `${pick(['#', '@'])}${words(1, 1)} ${words(1, 4)}`, 4),
    () => heading() + several(() => `${bullet}${words(1, 2)}: ${words(2, 6)}`),
    steps,
    () => `${list()}\n\n${steps()}`,
    letter,
    () =>
      `From: ${name()} ${name()} <${address()}>\nTo: ${address()}\nDate: ${date()}\nSubject: ${words(2, 6)}\n\n${letter()}`,
    () => `On ${date()}, ${name()} wrote:\n${several(() => `> ${sentence()}`, 5)}\n\n${sentence()}`,
    () => several(() => turn() + pick([sentence, () => words(2, 9).toLowerCase()])()),
    () => heading() + several(() => `${capital(words(1, 2))}: ${value()}`),
    () =>
      `${name()} ${name()}\n${between(1, 999)} ${name()} ${name()}${pick(['', `, #${digits(2)}`])}\n${name()}, ${name().slice(0, 2).toUpperCase()} ${digits(5)}\n${pick(['', phone()])}`,
    () => several(figure),
    () => several(() => `${capital(words(1, 3))}${numbering === '. ' ? ' ' : ' - '}${figure()}`),
    () => several(() => capital(words(3, 8)) + pick(['', ',', ',', ';', '.', ':', '—'])),
    () => several(() => words(2, 7).toLowerCase()),
    () => several(sentence, 4).toUpperCase(),
    () => `${sentence()} ${pick([link, address, price, () => `#${words(1, 1)}`, () => `@${words(1, 1)}`])()}`,
    () => Array.from({ length: between(6, 40) }, () => pick(alphabet)).join(''),
    () => words(1, 6),
    sentence,
    figure,
  ])();
}
