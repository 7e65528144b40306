import { generateKeyPairSync } from 'node:crypto';
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { createClipMatcher } from '#core/redaction/clip-matcher.ts';
import { dataClasses } from '#core/redaction/patterns.ts';
import { createRedactor } from '#core/redaction/redactor.ts';
import { settingDefinitions } from '#core/settings/definitions.ts';
import { harmless, providerKey, sensitiveSamples } from './sensitive-samples.ts';

const seeded = { seed: 20_260_309, numRuns: 500 };
const nothing = { secrets: [], hostNames: [], userNames: [] };
const redactor = (classes = dataClasses, known = {}) => createRedactor(classes, { ...nothing, ...known });
const anySecret = fc.oneof(...Object.values(sensitiveSamples), providerKey);
const words = fc.array(harmless, { maxLength: 3 }).map((items) => items.join(' '));

for (const name of dataClasses) {
  test(`${name} is removed and counted by its class alone, and stays when no class is on`, () => {
    fc.assert(
      fc.property(words, sensitiveSamples[name], words, (before, { text, secret }, after) => {
        const line = `${before} ${text} ${after}`;
        const only = redactor([name]);
        assert.not.ok(only.text(line).includes(secret));
        assert.ok(only.counts[name] > 0);
        assert.is(redactor([]).text(line), line);
      }),
      seeded,
    );
  });
}

test('several secrets on a line all go, as text and inside JSON, as values and as keys', () => {
  fc.assert(
    fc.property(fc.array(anySecret, { minLength: 1, maxLength: 5 }), (items) => {
      const line = items.map(({ text }) => text).join(' ; ');
      const record = { message: line, nested: [{ [items[0].text]: items.at(-1).text }] };
      const outputs = [redactor().line(line), JSON.stringify(redactor().value(record))];
      for (const { secret } of items)
        for (const output of outputs) assert.not.ok(output.includes(secret), `${secret} in ${output}`);
    }),
    { ...seeded, numRuns: 2000 },
  );
});

test('versions, times and ids survive, alone and beside a secret', () => {
  fc.assert(
    fc.property(harmless, anySecret, harmless, (before, { text }, after) => {
      assert.is(redactor().text(`${before} ${after}`), `${before} ${after}`);
      const result = redactor().text(`${before} ${text} ; ${after}`);
      assert.ok(result.startsWith(`${before} `) && result.endsWith(` ${after}`), result);
    }),
    { ...seeded, numRuns: 2000 },
  );
});

test('any JSON stays JSON of the same shape, and a second pass changes nothing', () => {
  fc.assert(
    fc.property(
      fc.array(
        fc.oneof(
          fc.jsonValue(),
          anySecret.map(({ text }) => text),
        ),
      ),
      (list) => {
        const once = JSON.parse(JSON.stringify(redactor().value(list)));
        assert.equal(once.map(Array.isArray), list.map(Array.isArray));
        assert.is(JSON.stringify(redactor().value(once)), JSON.stringify(once));
      },
    ),
    seeded,
  );
});

test('a field is judged by its name, whatever its value', () => {
  const record = {
    dbPassword: 1234,
    api_key: ['a'],
    windowTitle: 'Q3 plans',
    text: 12,
    context: 'save',
    card: 4111111111111111,
    inputTokens: 5,
    osVersion: '5.15.167.4-microsoft',
  };
  assert.equal(redactor().value(record), {
    ...record,
    dbPassword: '[redacted-credentials]',
    api_key: '[redacted-keys]',
    windowTitle: '[redacted-content]',
    card: '[redacted-pii]',
  });
});

test('keys go even when no class is on', () => {
  fc.assert(
    fc.property(providerKey, ({ text, secret }) => !redactor([]).text(`used ${text} today`).includes(secret)),
    seeded,
  );
  assert.is(
    redactor([], { secrets: ['plain words/1'] }).text('a plain words/1 b plain%20words%2F1'),
    'a [redacted-keys] b [redacted-keys]',
  );
  const pem = generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey.export({
    type: 'pkcs8',
    format: 'pem',
  });
  assert.is(redactor([]).text(`before ${pem}after`), 'before [redacted-keys]\nafter');
  const lines = `before ${pem}after it`.split('\n').map(redactor([]).line).filter(Boolean);
  assert.equal(lines, ['before [redacted-keys]', 'after it']);
});

test("the computer's and the account's own names go", () => {
  const known = { hostNames: ['otter'], userNames: ['j.doe'] };
  assert.is(
    redactor(dataClasses, known).text('Otter, spotter, j.doe'),
    '[redacted-hostInfo], spotter, [redacted-pii]',
  );
});

test('any four words of a known clip go, and a short clip whole', () => {
  const word = fc.stringMatching(/^[g-z]{3,8}$/).map((letters) => `é${letters}`);
  const clips = createClipMatcher();
  const { line } = redactor([], { clips });
  fc.assert(
    fc.property(fc.array(word, { minLength: 2, maxLength: 30 }), fc.nat(), (clip, cut) => {
      clips.add(clip.join(' '));
      const from = cut % Math.max(1, clip.length - 3);
      assert.is(
        line(`v1.2.3 ${clip.slice(from, from + 4).join(' ')} ms=5`),
        'v1.2.3 [redacted-content] ms=5',
      );
    }),
    seeded,
  );
});

test('a log line that the user has copied keeps its time, event and id', () => {
  const clips = createClipMatcher();
  const record = {
    time: '2026-03-09T14:05:00.000Z',
    level: 'info',
    event: 'clipboard.captured',
    id: '0123456789abcdef',
    version: '0.1.0',
  };
  for (const clip of [JSON.stringify(record), record.event, record.id]) clips.add(clip);
  assert.equal(redactor(dataClasses, { clips }).value(record), record);
  const line = `${record.time} INFO clipboard.captured id=${record.id}`;
  assert.is(redactor(dataClasses, { clips }).line(line), line);
});

test('time grows with the length of a line, not with its square', () => {
  const units = [
    'a',
    'a.',
    'a@',
    'a-',
    '1',
    '1 ',
    '1.',
    '1:',
    '/',
    '/a',
    '/a b',
    ' /',
    '\\',
    '"/',
    '"',
    "'/a",
    '://',
    '://a:',
    'eyJ',
    '-eyJa',
    'password=',
    'password="',
    'text=',
    'a=',
    'cookie: a=',
    '%40',
    '+1',
    '-----BEGIN PRIVATE KEY',
    'C:\\a b ',
    'sk-',
    'Aa1',
    '_key',
    'tokens=["',
    'token","',
    'token a: ',
    '--a-',
    '-u ',
    ' -ua',
    'Basic ',
    'ENOTFOUND a',
    '0a-',
    '%25',
    '\\n',
    'password ',
    'password=a ',
    'token=a, ',
    'mysql a ',
    'AB12 ',
    '//a',
  ];
  const cost = (text) =>
    Math.min(
      ...[1, 2].map(() => {
        const started = process.cpuUsage();
        redactor().line(text);
        return process.cpuUsage(started).user;
      }),
    );
  for (const unit of units) {
    const [short, long] = [5000, 100_000].map((length) => cost(unit.repeat(length / unit.length)));
    // Twenty times the length would cost four hundred times as much.
    assert.ok(long < (short + 5000) * 80, `${unit}: ${short} µs, then ${long} µs`);
  }
});

test('a secret goes however it is named: by a variable, a sentence, a flag, a list or a pair', () => {
  const hex = '0f3a9c1d5b7e2468ace013579bdf8642';
  const records = [
    { MISTRAL_KEY: hex },
    { mistralKey: hex },
    { tokens: ['first', hex] },
    { cookies: { theme: 'dark', other: hex } },
    { phoneNumber: hex },
    { sessionId: hex },
    { headers: ['x-api-key', hex] },
    { argv: ['run', '--password', hex] },
    { argv: ['curl', '-u', `a:${hex}`] },
    { env: [{ name: 'DB_PASSWORD', value: hex }] },
  ];
  for (const record of records) assert.not.match(JSON.stringify(redactor().value(record)), hex);
  for (const [lead, secret = hex] of [
    ['AZURE_OPENAI_KEY='],
    ['Incorrect API key provided: '],
    ['SECRET_KEY_BASE='],
    ['sessionid='],
    ['run --token '],
    ['curl -u a:'],
    ['sent Basic ', btoa('ann:hunter2')],
    ['ENOTFOUND ', 'llm.zorgcorp.systems'],
    ['to ', 'llm.zorgcorp.cloud'],
    ['to ', 'zorgcorp.pl'],
    ['to ', 'zorgcorp.co.in'],
    ['adapter ', '00-1A-2B-3C-4D-5E'],
  ])
    assert.match(
      redactor()
        .line(`${lead}${secret} ms=5`)
        .replace(/^.*\[redacted-\w+\]/, ''),
      /^ ms=5$/,
      lead + secret,
    );
  for (const record of records)
    for (const text of [JSON.stringify(record), JSON.stringify(JSON.stringify(record))])
      assert.not.match(redactor().line(`got ${text}`), hex, text);
});

test('a secret goes when it is escaped, set in markup or code, or below its name', () => {
  const frames = [
    ...['password%3DX', '%2522password%2522%253A%2522X', '&quot;password&quot;:&quot;X&quot;', 'Bearer%20X'],
    ...[String.raw`{\\\"password\\\":\\\"X\\\"}`, '\x1b[32mpassword\x1b[0m=X', 'password：X'],
    ...['<add key="Password" value="X"/>', 'setPassword("X")', "env['DB_PASSWORD'] = 'X'", 'password := "X"'],
    ...["IDENTIFIED BY 'X'", 'login bob password X', 'mysql -uroot -pX', 'Password=a b X;Server=db'],
    ...['password: |\n  a\n\n  X', '"secrets": [\n  "X",', 'PASSWORD_PROD=X', 'Private-Lines: 1\nX'],
    ...[
      'Authorization: Negotiate X',
      'Authorization: Digest username="a", response="X"',
      'https://a.org?q=X',
    ],
    ...[
      'X&#64;example.org',
      'X [at] example.org',
      'X@10.0.0.1',
      '%2Fhome%2FX%2Fa',
      '//nas/X/a',
      '\\n/home/X/a',
    ],
    ...['server=X', 'X-MacBook-Pro'],
  ];
  const through = (text) => text.split('\n').map(redactor().line).join('\n');
  for (const frame of frames) assert.not.match(through(frame.replace('X', 'Zq7hunter2')), 'hunter', frame);
  for (const text of [
    ...['4111\u00a01111\u00a01111\u00a01111', 'ssn 078051120', '1-555-867-5309', '555.867.5309'],
    ...['GB82 WEST 1234 5698 7654 32', '\\n10.1.2.3', '2001%3Adb8%3A%3A1', '001a.2b3c.4d5e'],
  ])
    assert.not.match(through(text), /\d/, text);
  for (const text of ['50%25 &amp; a\\nb', 'password too short', 'token 1.2.3', 'names:\n  a', 'node@24.1.0'])
    assert.is(through(text), text);
  assert.is(through('password:\n  a\nport: 1'), 'password:\n  [redacted-credentials]\nport: 1');
});

test("counts, a chat's id and the names of keys and settings stay", () => {
  const sessionId = '3f2b8c1e-5a4d-4e6f-9b7a-0c1d2e3f4a5b';
  const record = {
    sessionId,
    keyId: 'f9d5f2d468ea',
    tokens: { input: 5, output: 7 },
    change: { key: 'history.days', value: 7 },
    classes: dataClasses,
    message: 'Basic settings',
    'privacy.excludedApps': ['KeePass', '1Password', 'Bitwarden'],
  };
  assert.equal(redactor().value(record), record);
  for (const name of Object.keys(settingDefinitions('linux')))
    assert.is(redactor().text(`key=${name}`), `key=${name}`);
  const { line } = redactor();
  const head = '2026-03-09T14:05:00.000Z INFO chat.failed code=ENOTFOUND tokens=12 sessionId=';
  assert.is(line(head + sessionId), head + sessionId);
  assert.is(line(`${head}0123456789abcdef`), `${head}[redacted-tokens]`);
});

test.run();
