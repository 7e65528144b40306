import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { pageFromRecognised } from '#core/layout/recognised-page.ts';
import { across, blocksOf, down, outlineOf, prose, roughened, set, textsOf, wrapped } from './typeset.ts';

const column = (name: string, x: number, y: number) => set(wrapped(`${name} ${prose}`, 38), x, y);
const firstWords = (texts: string[]): string[] => texts.map((text) => text.split(/\s/)[0] ?? '');

test('columns are read in turn, under their headline, though their paragraphs end level', () => {
  const words = [
    ...set('Headline across both of the columns', 0, 0, { size: 20 }),
    ...[
      column('One', 0, 40),
      column('Two', 0, 160),
      column('Three', 190, 40),
      column('Four', 190, 160),
    ].flat(),
    ...set('Harbour News', 0, 300),
    ...set('12', 350, 300),
  ];
  for (const ink of [words, roughened(words)]) {
    const texts = textsOf(ink);
    assert.equal(firstWords(texts), ['Headline', 'One', 'Two', 'Three', 'Four', 'Harbour', '12']);
    assert.is(texts[1], `One ${prose}`);
  }
});

test('a heading between two sets of columns is read between them', () => {
  const words = [
    column('One', 0, 0),
    column('Two', 190, 0),
    set('Next', 0, 120, { size: 16 }),
    column('Three', 0, 150),
    column('Four', 190, 150),
  ];
  assert.equal(firstWords(textsOf(words.flat())), ['One', 'Two', 'Next', 'Three', 'Four']);
});

test('a story ends at a rule across the page, or at a headline over several columns', () => {
  const stories = (headline) => [
    ...['One', 'Two', 'Three'].flatMap((name, at) => column(name, at * 190, 0)),
    ...set(headline, 0, 125, { size: 16 }),
    ...set('Aside', 380, 125, { size: 16 }),
    ...['Four', 'Five', 'Six'].flatMap((name, at) => column(name, at * 190, 150)),
  ];
  const order = ['One', 'Two', 'Three', 'Next', 'Four', 'Five', 'Aside', 'Six'];
  assert.equal(firstWords(textsOf(stories('Next'), [across(115, 0, 560)])), order);
  assert.equal(firstWords(textsOf(stories('Next story runs over two columns'))), order);
});

test('an abstract is not joined to the column that starts a little higher', () => {
  const words = [set(wrapped(`Abstract ${prose}`, 72), 10, 0), column('One', 0, 66), column('Two', 190, 57)];
  assert.equal(firstWords(textsOf(words.flat())), ['Abstract', 'One', 'Two']);
});

test('a sidebar is read whole, before the page beside it', () => {
  const menu = 'Home\nInbox\nSent items\nDrafts\nSettings';
  assert.equal(textsOf([...set(menu, 0, 4, { leading: 1.7 }), ...column('Page', 100, 0)]), [
    menu,
    `Page ${prose}`,
  ]);
});

test('a sentence runs on into the next column', () => {
  const lines = wrapped(prose, 30).split('\n');
  assert.equal(
    textsOf([...set(lines.slice(0, 5).join('\n'), 0, 0), ...set(lines.slice(5).join('\n'), 170, 0)]),
    [prose],
  );
});

test('a hyphen that splits a word goes, and one that joins two stays', () => {
  const text =
    'The harbour master gave a very un-\nusual answer to the famous and well-\nknown captain of the small Anglo-\nFrench boat.';
  assert.equal(textsOf(set(text, 0, 0)), [
    'The harbour master gave a very unusual answer to the famous and well-known captain of the small Anglo-French boat.',
  ]);
});

test('addresses and verse keep their breaks', () => {
  for (const text of [
    'Ada Byron\n18720 Oxnard Street, Tarzana, CA 91356\n(818) 555 0100',
    'The tide comes in, the tide goes out,\nAnd gulls are calling all about,\nThe boats lie resting on the sand,\nAnd evening settles on the land.',
  ])
    assert.equal(textsOf(set(text, 0, 0)), [text]);
});

test('codes keep their own lines, though they fill the width and start in lower case', () => {
  const codes =
    'Here is what you asked for\nf606dce79abfa1c4cbb7e0591e4775ff\nd1114012-627d-206b-c71d-97b52fcb\n1ZVY5B0H5710010045';
  assert.equal(textsOf(set(codes, 0, 0)), [codes]);
});

test('Japanese gets no spaces, and Hebrew is in the order it is read', () => {
  assert.equal(textsOf(set('今日は 天気が とても 良いので\n公園へ 散歩に 行きました。', 0, 0)), [
    '今日は天気がとても良いので公園へ散歩に行きました。',
  ]);
  assert.equal(textsOf(set('גדול Big Ben עולם שלום', 0, 0)), ['שלום עולם Big Ben גדול']);
});

test('headings have levels, and a list has an item a line', () => {
  const words = [
    set('Title', 0, 0, { size: 22 }),
    set('Part', 0, 40, { size: 15 }),
    set('Detail', 0, 70, { bold: true }),
    column('Body', 0, 90),
    set('• Apples\n• Pears that were picked late in the', 0, 210),
    set('autumn', 8, 236),
  ];
  const blocks = blocksOf(words.flat());
  assert.equal(
    blocks.map((block) => block.level ?? block.type),
    [1, 2, 3, 'paragraph', 'list'],
  );
  assert.is(blocks.at(-1)?.text, '• Apples\n• Pears that were picked late in the autumn');
});

const python =
  'def area(shape):\n    if shape.round:\n        return 3.14 * shape.r ** 2\n\n\n    width  = shape.w      # across\n    height = shape.h      # down\n    depth  = shape.d      # back\n    return width * height';

test('code keeps its indentation, blank lines and inner spacing', () => {
  const words = set(python, 0, 0, { typed: true });
  for (const ink of [words, roughened(words)]) assert.equal(outlineOf(ink), [['code', python]]);
});

test("an editor's line numbers and guides are dropped", () => {
  const numbers = python
    .split('\n')
    .map((_, at) => String(at + 8).padStart(2))
    .join('\n');
  const words = [...set(numbers, 0, 0, { typed: true }), ...set(python, 35, 0, { typed: true })];
  assert.equal(outlineOf(words, [down(25, -2, 120), across(11.5, 0, 300), across(24.5, 0, 300)]), [
    ['code', python],
  ]);
});

test('typewritten prose is a paragraph', () => {
  assert.equal(outlineOf(set(wrapped(prose, 60), 0, 0, { typed: true })), [['paragraph', prose]]);
});

test('boxes are turned back to match a crooked picture, and scaled', () => {
  const page = pageFromRecognised(
    { width: 200, height: 100, rotation: 90, skew: 0.1, rules: [], words: set('Word', 170, 45) },
    3,
    2,
  );
  const { x = 0, y = 0, width = 0, height = 0 } = page.blocks[0]?.lines[0]?.words[0]?.bbox ?? {};
  assert.equal([page.number, page.width, page.height, page.rotation, page.method], [3, 400, 200, 90, 'ocr']);
  assert.equal([Math.round(x + width / 2), Math.round(y + height / 2)], [359, 116]);
});

test('no word is lost or doubled, wherever words and rules lie', () => {
  const step = (most: number, size: number) => fc.nat(most).map((steps) => steps * size);
  const word = fc.record({
    x: step(12, 24),
    y: step(20, 6.5),
    size: fc.constantFrom(10, 10, 10, 7, 24),
    stem: fc.constantFrom('', 'w', 'Word', 'f(x)=', 'so it is '),
    typed: fc.boolean(),
  });
  const rule = fc.tuple(fc.boolean(), step(10, 26), step(3, 26), step(10, 26));
  fc.assert(
    fc.property(
      fc.array(word, { maxLength: 90, size: 'max' }),
      fc.array(rule, { maxLength: 16, size: 'max' }),
      (placed, lines) => {
        const words = placed.flatMap(({ x, y, size, stem, typed }, at) =>
          set(`${stem}${100 + at * 7}`, x, y, { size, typed }),
        );
        const blocks = blocksOf(
          words,
          lines.map(([level, at, from, length]) => (level ? across : down)(at - 2, from - 2, from + length)),
        );
        const numbers = (texts: string[]): string[] => (texts.join(' ').match(/\d{3}/g) ?? []).sort();
        const expected = numbers(words.map(({ text }) => text));
        assert.equal(numbers(blocks.map(({ text }) => text)), expected);
        assert.is(blocks.flatMap((block) => block.lines.flatMap((line) => line.words)).length, words.length);
        for (const { cells } of blocks.filter((block) => block.cells)) {
          const places = (cells ?? []).flatMap(({ row, col, rowSpan, colSpan }) =>
            Array.from(
              { length: rowSpan * colSpan },
              (_, at) => `${row + Math.floor(at / colSpan)} ${col + (at % colSpan)}`,
            ),
          );
          assert.is(new Set(places).size, places.length, 'cells overlap');
        }
      },
    ),
    { numRuns: 400 },
  );
});

test.run();
