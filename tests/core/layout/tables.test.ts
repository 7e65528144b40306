import { test } from 'uvu';
import * as assert from 'uvu/assert';
import type { Block } from '#core/documents/document.ts';
import { across, blocksOf, down, grid, outlineOf, prose, roughened, set, wrapped } from './typeset.ts';

const rows = [
  ['Port', 'Boats', 'Share'],
  ['North', '12', '40%'],
  ['South bay', '', '30%'],
  ['East', '9', '30%'],
];
const tabbed = (table: string[][]): string =>
  table.map((row) => row.join('\t').replaceAll('\n', ' ')).join('\n');
const spansOf = (block?: Block) =>
  block?.cells
    ?.filter((cell) => cell.rowSpan * cell.colSpan > 1)
    .map(({ text, rowSpan, colSpan }) => [text, rowSpan, colSpan]);

test('aligned rows stay rows, between paragraphs', () => {
  const words = [
    ...set(wrapped(prose, 70), 0, 0),
    ...grid(rows, [0, 100, 180], 70),
    ...set(wrapped(prose, 70), 0, 150),
  ];
  for (const ink of [words, roughened(words)])
    assert.equal(outlineOf(ink), [
      ['paragraph', prose],
      ['table', tabbed(rows)],
      ['paragraph', prose],
    ]);
});

test('a table in one column of a page leaves the other column alone', () => {
  const words = [...set(wrapped(prose, 36), 0, 0), ...grid(rows, [200, 270, 320], 0, 13)];
  assert.equal(outlineOf(words), [
    ['paragraph', prose],
    ['table', tabbed(rows)],
  ]);
});

test('rules give spans and cells of several lines, though they are broken', () => {
  const words = [
    set('Item', 5, 14),
    set('Sales', 125, 5),
    grid([['Spring', 'Autumn']], [85, 145], 25),
    grid([['Rope and\nChain', '1', '2']], [5, 85, 145], 45),
    set('Both together', 5, 80),
    set('3', 145, 80),
  ];
  const rules = [
    ...[0, 40, 75, 95].flatMap((y) => [across(y, 0, 99), across(y + 1, 101, 200)]),
    across(20, 80, 200),
    down(0, 0, 95),
    down(80, 0, 75),
    down(140, 20, 95),
    down(200, 0, 95),
  ];
  const [table, other] = blocksOf(words.flat(), rules);
  assert.is(other, undefined);
  assert.is(table?.text, 'Item\tSales\t\n\tSpring\tAutumn\nRope and Chain\t1\t2\nBoth together\t\t3');
  assert.equal(spansOf(table), [
    ['Item', 2, 1],
    ['Sales', 1, 2],
    ['Both together', 1, 2],
  ]);
});

test('a body that is ruled only into columns still has its rows', () => {
  const rules = [
    ...[-3, 13, 62].map((y) => across(y, -5, 230)),
    ...[-5, 95, 175, 230].map((x) => down(x, -3, 62)),
  ];
  assert.equal(outlineOf(grid(rows, [0, 100, 180], 0), rules), [['table', tabbed(rows)]]);
});

test('a heading spans the columns that its rule underlines, and a wrapped label is one cell', () => {
  const body = [
    ['Port', 'In', 'Out'],
    ['North', '12', '14'],
    ['Islands of the\nouter sound', '7', '8'],
  ];
  const words = [
    ...set('Boats', 130, 0),
    ...grid(body, [0, 100, 170], 16),
    ...grid([['East', '9', '11']], [0, 100, 170], 75),
  ];
  const [table] = blocksOf(words, [...[-3, 29, 90].map((y) => across(y, 0, 200)), across(13, 95, 200)]);
  assert.is(
    table?.text,
    'Port\tBoats\t\n\tIn\tOut\nNorth\t12\t14\nIslands of the outer sound\t7\t8\nEast\t9\t11',
  );
  assert.equal(spansOf(table), [
    ['Port', 2, 1],
    ['Boats', 1, 2],
  ]);
});

test('terms beside wrapped descriptions are a table', () => {
  const meaning = wrapped('Replace the files that are already in the folder and keep no copy of them', 45);
  const terms = [
    ['Force', meaning],
    ['Quiet', meaning],
    ['Again', meaning],
  ];
  assert.equal(outlineOf(grid(terms, [0, 60], 0, 28)), [['table', tabbed(terms)]]);
});

test('rows stay apart though their commas and lower case read like one sentence', () => {
  const family = [
    ['Joseph,', 'born in spring'],
    ['John,', 'born in winter'],
    ['Anna,', 'born at sea'],
  ];
  assert.equal(outlineOf(grid(family, [0, 60], 0, 12)), [['table', tabbed(family)]]);
});

test('a cell that all but touches the next is still its own', () => {
  const tight = [
    ['North', '12'],
    ['South bay', '9'],
    ['East', '7'],
    ['West', '31'],
  ];
  assert.equal(outlineOf(grid(tight, [0, 45.5], 0)), [['table', tabbed(tight)]]);
});

test('a numbered list, a framed paragraph and a chart are not tables', () => {
  const list = grid(
    [
      ['1.', 'Cast off'],
      ['2.', 'Raise the sail'],
      ['3.', 'Steer north'],
    ],
    [0, 25],
    0,
  );
  assert.equal(outlineOf(list), [['list', '1. Cast off\n2. Raise the sail\n3. Steer north']]);
  const frame = [across(-5, -5, 300), across(80, -5, 300), down(-5, -5, 80), down(300, -5, 80)];
  assert.equal(outlineOf(set(wrapped(prose, 60), 0, 0), frame), [['paragraph', prose]]);
  const scales = grid(
    [40, 30, 20, 10, 0].map((tick) => [`${tick}`, `${tick * 2}%`]),
    [0, 200],
    0,
  );
  assert.not(blocksOf(scales).some((block) => block.type === 'table'));
});

test('a sheet of ten thousand ruled cells comes out whole', () => {
  const sheet = Array.from({ length: 250 }, (_, row) =>
    Array.from({ length: 40 }, (_, column) => `${row * 40 + column}`),
  );
  const xs = Array.from({ length: 41 }, (_, column) => column * 40);
  const rules = [...sheet, []].flatMap((_, row) =>
    xs.flatMap((x) => [across(row * 16 - 3, x - 45, x - 5), down(x - 5, row * 16 - 19, row * 16 - 3)]),
  );
  assert.equal(outlineOf(grid(sheet, xs, 0), rules), [['table', tabbed(sheet)]]);
});

test.run();
