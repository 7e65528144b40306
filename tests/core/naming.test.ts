import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { describeSource, unknownSource } from '#core/clips/source.ts';
import { freeNames, legalFileName, legalName } from '#core/saving/names.ts';
import { planSave } from '#core/saving/plan.ts';

const pathOf = (text, source = unknownSource, title = undefined) => {
  const { folders, files } = planSave(
    { content: { type: 'text', text }, source, at: new Date(2026, 2, 9, 14, 5, 31).getTime() },
    { title },
  );
  return [...folders, files[0].stem + files[0].extension].join('/');
};

test('any title gives a name that all three systems accept', () => {
  const nasty = fc.constantFrom(
    'CON',
    'nul',
    'COM1',
    '.',
    '..',
    ' ',
    '/',
    '\\',
    ':',
    '-',
    '\0',
    '\n',
    '\ud800',
    '\u202e',
    '語'.repeat(50),
  );
  const titles = fc.array(fc.oneof(nasty, fc.string({ unit: 'binary' }))).map((parts) => parts.join(''));
  fc.assert(
    fc.property(titles, (title) => {
      const name = legalName(title, 'Clip');
      assert.not.match(name, /[<>:"/\\|?*\p{Cc}\u202e]|^[\s.-]|[\s.]$|^$/u);
      assert.not.match(name, /^(con|prn|aux|nul|com\d|lpt\d) *(\.|$)/i);
      assert.ok(name.isWellFormed() && Buffer.byteLength(name) <= 121);
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test('a web copy is named after its page and filed under its site', () => {
  const source = describeSource({
    appNames: ['Chromium'],
    windowTitle: 'Tides: why? | Notes - Chromium',
    url: 'https://ann:pw@www.example.org/a',
  });
  assert.is(pathOf('Some text', source), 'example.org/Tides - why - Notes.txt');
  assert.is(source.path, 'https://www.example.org/a');
});

test("an app's copy is named after its first words, not its window", () => {
  const source = describeSource({ appNames: ['xterm'], windowTitle: 'ann@box: ~' });
  assert.is(
    pathOf('\n  Minutes of the March meeting\nPresent: all', source),
    'Xterm/Minutes of the March meeting.txt',
  );
  assert.is(pathOf('word '.repeat(50)), `Clipboard/${'word '.repeat(12).trim()}.txt`);
});

test('a chosen title wins, and cannot leave the folder', () => {
  assert.is(pathOf('text', unknownSource, '../../etc/passwd'), 'Clipboard/etc passwd.txt');
});

test('text with nothing nameable falls back to the time', () => {
  assert.is(pathOf('???'), 'Clipboard/Clip 2026-03-09 14.05.31.txt');
});

test('copied files keep their names and extensions', () => {
  assert.equal(legalFileName('.bashrc'), { stem: '.bashrc', extension: '' });
  assert.equal(legalFileName('Año 2026.TAR.GZ'), { stem: 'Año 2026', extension: '.TAR.GZ' });
  assert.equal(legalFileName('aux.c'), { stem: 'aux_', extension: '.c' });
});

test('names that differ only by case or composition count as taken', () => {
  assert.is(
    freeNames({ stem: 'Café', extension: '.txt' }, ['CAFE\u0301.txt', 'café (2).TXT']).next().value,
    'Café (3).txt',
  );
});

test.run();
