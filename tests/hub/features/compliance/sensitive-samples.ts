import fc from 'fast-check';

const of = (characters, minLength, maxLength = minLength) =>
  fc.string({ unit: fc.constantFrom(...characters), minLength, maxLength });
const [lower, upper, digits] = ['abcdefghijklmnopqrstuvwxyz', 'ABCDEFGHIJKLMNOPQRSTUVWXYZ', '0123456789'];
const word = of(lower, 6, 12).map((letters) => `zq${letters}`);
const random = (length) => of(lower + upper + digits, length).map((text) => `Zq7${text}`);
const hex = (length) => of('0123456789abcdef', length);
const password = of(`${lower}${upper}${digits}!#$%&*+,./;?@^~é`, 6, 20).map((text) => `Zq${text}`);
const alone = (secret) => ({ text: secret, secret });
const within = (secrets, ...frames) =>
  fc
    .tuple(secrets, fc.constantFrom(...frames))
    .map(([secret, frame]) => ({ text: frame.replace('_X_', () => secret), secret }));

function withCheckDigit(body) {
  const sum = [...body]
    .reverse()
    .reduce(
      (total, digit, at) =>
        total + [...String(Number(digit) * (2 - (at % 2)))].reduce((a, b) => a + Number(b), 0),
      0,
    );
  return body + ((10 - (sum % 10)) % 10);
}

/** For each data class, a `text` as it might stand in a log, and the `secret` part of it. */
export const sensitiveSamples = {
  pii: fc.oneof(
    within(
      word,
      '_X_@example.org',
      'jo._X_+tag@mail.example.co.uk',
      '<_X_@bücher.de>',
      'to=_X_%40example.org',
    ),
    fc.tuple(of(digits, 3), of(digits, 2), of(digits, 4)).map((parts) => alone(parts.join('-'))),
    fc
      .tuple(of(digits, 14), fc.constantFrom('', ' ', '-'))
      .map(([body, gap]) => alone(withCheckDigit(`4${body}`).match(/.{4}/g).join(gap))),
    of(digits, 7).map((rest) => alone(`+44 20 7${rest}`)),
  ),
  credentials: fc.oneof(
    within(
      password,
      'password=_X_',
      'DB_PASSWORD: _X_',
      'Pwd=_X_',
      '"clientSecret": "_X_"',
      "passphrase='_X_ and more'",
      '--password _X_',
      'the password is _X_',
      '{\\"password\\":\\"_X_\\"}',
      'AWS_SECRET_ACCESS_KEY = _X_',
    ),
    within(random(8), 'postgres://admin:_X_@db/app'),
  ),
  tokens: fc.oneof(
    within(
      random(16),
      'Authorization: Bearer _X_',
      'bearer _X_',
      'Authorization: Basic _X_==',
      'access_token=_X_',
      'Cookie: theme=dark; sid=_X_',
      'eyJhbGciOiJIUzI1NiJ9.eyJzdWIiOiIxIn0._X_',
    ),
    within(random(33), 'ghp__X_', 'xoxb-1234-_X_'),
    within(hex(40), 'token=_X_'),
    within(of(upper, 16), 'AKIA_X_'),
  ),
  paths: within(
    word,
    '/home/_X_/notes.txt',
    '"/srv/old files/_X_ copy"',
    '/Users/jo/My Documents/Tax _X_.pdf',
    'C:\\Users\\Jo Smith\\_X_.docx',
    'D:/work/_X_.txt',
    '\\\\nas\\share\\_X_.xlsx',
    '~/_X_.md',
    'file:///tmp/_X_.html',
    'open(/var/lib/_X_.db)',
  ),
  hostInfo: fc.oneof(
    within(word, '_X_.corp.example.com', '_X_.local', 'host=_X_', 'MachineName: _X_', 'https://_X_:8443'),
    of(upper + digits, 7).map((id) => alone(`DESKTOP-${id}`)),
  ),
  netInfo: fc.oneof(
    within(
      fc.tuple(...Array(4).fill(fc.nat(255))).map((parts) => parts.join('.')),
      '_X_',
      '_X_:443',
      'addr=_X_',
    ),
    within(
      fc.array(hex(4), { minLength: 8, maxLength: 8 }).map((parts) => parts.join(':')),
      '_X_',
      '[_X_]:80',
    ),
    fc.tuple(hex(4), hex(4)).map(([a, b]) => alone(`fe80::${a}:${b}`)),
  ),
};

export const providerKey = fc.oneof(
  within(random(30), 'sk-_X_', 'sk-ant-api03-_X_', 'smrthub__X_'),
  within(hex(32), 'api-key: _X_', 'OPENAI_API_KEY=_X_'),
);

/** Text that redaction must keep, because a log is useless without it. */
export const harmless = fc.oneof(
  fc.date({ min: new Date(0), max: new Date(4e12), noInvalidDate: true }).map((date) => date.toISOString()),
  fc.uuid().map((id) => `correlationId=${id}`),
  fc.uuid(),
  hex(16).map((id) => `id=${id}`),
  hex(64).map((hash) => `sha256=${hash}`),
  fc
    .tuple(fc.nat(99), fc.nat(99), fc.nat(999))
    .chain((parts) => fc.constantFrom('', 'v', 'version=', 'node@').map((lead) => lead + parts.join('.'))),
  fc.integer({ min: 1e12, max: 1.99e12 }).map((ms) => `at=${ms}`),
  fc.constantFrom(
    'version=1.2.3.4',
    '10.0.22631.4460',
    'save.completed',
    'inputTokens=120',
    'keyId=f9d5f2d468ea',
    'type=text',
    'hotkey=Ctrl+Shift+S',
    '(file:///dist/chunks/background-Bx1kQ9aZ.js:12:7)',
    'HOTKEY_EXTRACT_STRUCTURED_TEXT_FROM_DOCUMENTS',
  ),
);
