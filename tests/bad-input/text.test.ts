import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { describeJsonError } from '#core/text/json-error.ts';
import { decodeText } from '../../extensions/hub/base/fs/text-file.ts';
import { holds } from './properties.ts';

/** Node can only decode these, so each character's bytes are found by trying. */
function encode(text, label) {
  const decoder = new TextDecoder(label);
  const bytesOf = new Map();
  for (let code = 0xfefe; code > 0; code--) {
    const bytes = code > 0xff ? [code >> 8, code & 0xff] : [code];
    if (code <= 0xff || code > 0x8000) bytesOf.set(decoder.decode(Uint8Array.from(bytes)), bytes);
  }
  return Buffer.from([...text].flatMap((character) => bytesOf.get(character)));
}

test('a few words in a legacy code page are read as they were written', () => {
  for (const [label, text] of [
    ['windows-1252', 'Größe'],
    ['windows-1252', 'à demain'],
    ['windows-1251', 'Менеджер паролей'],
    ['shift_jis', 'パスワード管理'],
    ['euc-jp', 'パスワード管理'],
    ['gbk', '北京市朝阳区'],
    ['euc-kr', '비밀번호 관리자'],
    ['big5', '台北市信義區'],
  ]) {
    const json = `{"excludedApps": ["${text}", "KeePassXC"]}`;
    assert.is(decodeText(encode(json, label)), json, label);
  }
});

test('the common slips in JSON are named, with their place', () => {
  for (const [text, fault] of Object.entries({
    '{\r\n  // days\r\n  "a": 1}': '(line 2 column 3): JSON has no comments',
    '{"a": [1,\n]}': '(line 2 column 1): take out the comma before the bracket',
    '{"a": “b”}': '(line 1 column 7): use straight double quotes',
    '{"root": "C:\\Users"}': '(line 1 column 14): write a backslash twice',
    '{"a": NaN}': '(line 1 column 7)',
    '{"a": tru': '(line 1 column 10): it ends too soon',
  }))
    assert.is(describeJsonError(text), fault);
});

test('a stray character is found wherever it stands in JSON', () =>
  holds(500, fc.json(), fc.nat(), (json, number) => {
    const at = number % (json.length + 1);
    assert.match(describeJsonError(`${json.slice(0, at)}\x01${json.slice(at)}`), `(line 1 column ${at + 1})`);
  }));

test.run();
