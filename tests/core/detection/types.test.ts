import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { decodeModel } from '#core/detection/model.ts';
import { nameFromContent } from '#core/detection/naming.ts';
import { fileTypes, findFileType } from '#core/detection/types.ts';
import { detectType } from '../../../extensions/hub/features/capture/detect.ts';
import { codeSamples } from './code-samples.ts';
import { proseSamples } from './prose-samples.ts';

test('every type is told from a short clip', () => {
  assert.equal(
    codeSamples.map(([, text]) => detectType(text).typeId),
    codeSamples.map(([typeId]) => typeId),
  );
  const untried = fileTypes.filter(({ typeId }) => !codeSamples.some(([tried]) => tried === typeId));
  assert.equal(untried, [findFileType('txt')]);
});

test('line ends, a byte-order mark and indentation change nothing', () => {
  for (const text of [...codeSamples.map(([, sample]) => sample), ...proseSamples])
    for (const variant of [
      `${text.replaceAll('\n', '\r\n')}\r\n`,
      text.replaceAll('\n', '\r'),
      `\ufeff${text}`,
      `\n\n${text.replace(/^/gm, '    ')}\n`,
      text.replace(/^/gm, '\t'),
    ])
      assert.equal(detectType(variant), detectType(text), JSON.stringify(variant));
});

test('prose stays text, whatever the hints say', () => {
  for (const hints of [
    {},
    { title: 'report.sql - Editor' },
    { editorLanguage: 'yaml' },
    { editorLanguage: 'python' },
  ])
    assert.equal(
      proseSamples.filter((text) => detectType(text, hints).typeId !== 'text.plain'),
      [],
    );
});

test('hints settle what the content leaves open', () => {
  const shared = 'const total = rows.length;\nif (total === 0) return [];\nconsole.log(total);';
  const typeWith = (hints: object): string => detectType(shared, hints).typeId;
  assert.is(typeWith({ editorLanguage: 'typescriptreact' }), 'code.typescript');
  assert.is(typeWith({ editorLanguage: 'javascript', title: 'rows.ts' }), 'code.javascript');
  assert.is(typeWith({ title: '● rows.ts - garden - Visual Studio Code' }), 'code.typescript');
  assert.is(typeWith({ title: 'https://example.org/garden/rows.js?raw=1#L4' }), 'code.javascript');
  assert.is(typeWith({ title: 'beds.rb - Editor' }), typeWith({}));
});

test('a long text is judged by its opening', () => {
  const rows = JSON.stringify(Array.from({ length: 50_000 }, (_, id) => ({ id, name: `bed ${id}` })));
  assert.is(detectType(rows).typeId, 'data.json');
  assert.is(detectType('North,"beans,\nrunner",2\n'.repeat(100_000)).typeId, 'data.csv');
  assert.is(detectType('a'.repeat(64 * 1024 * 1024)).typeId, 'text.plain');
});

test('any text gets a known type and a confidence', () => {
  const piece = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom(...'\n\t",:{}[]<>#+- '));
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 40 }), fc.string(), (pieces, title) => {
      const { typeId, extension, confidence } = detectType(pieces.join(''), { title });
      return findFileType(typeId)?.extension === extension && confidence >= 0 && confidence <= 1;
    }),
  );
});

test('a clip is named after what it declares', () => {
  for (const [typeId, text, name] of codeSamples) assert.is(nameFromContent(text, typeId), name, text);
  assert.is(nameFromContent('```sh\n# install\n```\n\n# Seeds', 'markup.markdown'), 'Seeds');
  assert.is(nameFromContent('if (dry) {\n  water();\n}', 'code.javascript'), undefined);
  assert.is(nameFromContent('class trip on Friday', 'text.plain'), undefined);
});

test('a type is found by id, name or extension', () => {
  for (const name of ['code.python', 'python', 'py', '.PY']) assert.is(findFileType(name)?.label, 'Python');
  assert.is(findFileType('.txt')?.typeId, 'text.plain');
  assert.is(findFileType('constructor'), undefined);
});

test('a model file of the wrong size is refused', () => {
  for (const size of [0, 4096]) assert.throws(() => decodeModel(new Uint8Array(size)), /wrong size/);
});

test.run();
