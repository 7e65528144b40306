import { tokenPatterns } from '../clips/secrets.ts';

export const dataClasses = ['pii', 'credentials', 'tokens', 'paths', 'hostInfo', 'netInfo'] as const;

export type DataClass = (typeof dataClasses)[number];
/** `keys` and `content` are removed whatever the user chooses. */
export type RedactionKind = DataClass | 'keys' | 'content';

/**
 * A rule for finding sensitive text. To keep matching linear in time, each regex either has bounded repeats, starts
 * only at the beginning of a run of its characters, or cannot fail once it has begun to match.
 */
export interface Pattern {
  kind: RedactionKind;
  /** The text of the first capture group is kept, and the rest of the match is redacted. */
  regex: RegExp;
  /** A cheap test that any text with a match passes, used to skip `regex` on most text. */
  hint?: RegExp;
  accept?(found: string): boolean;
}

// Prefixes of "key" that do not mean an API key: the value is either no secret, or is redacted as a credential.
const otherKeys =
  'public|hot|sort|cache|primary|foreign|setting|config|secret|access|private|account|license|encryption';
const count = String.raw`["\\]{0,2} ?[:=] ?\d{1,9}(?![\w-])`;

/** For each kind of data, the endings of field names that hold it. */
export const fieldEndings: Partial<Record<RedactionKind, string>> = {
  keys: String.raw`(?:api[_ -]?keys?|(?:subscription|signing|provider)[_-]?key|[_-]key(?<=[a-z\d].key)(?<!(?:${otherKeys}).key))(?:[_-]?(?:value|\d))?`,
  content:
    '(?<![a-z])(?:clip|clipboard|window|page|ocr|system|recognised|extracted)?(?:text|contents?|html|body|preview|snippet|excerpt|title|prompt|query|clip|clipboard)|source(?:name|path)',
  credentials:
    '(?:pass(?:word|wd|phrase|code)|secret|credential)s?(?:[_-]?(?:hash|value|string|id|\\d))?|password[_-][a-z]{1,12}|pwd|(?<![a-z])(?:pass|pw|pin|otp|sig)|amz-signature|(?:secret|access|private|account|license|encryption)[_-]?key(?:[_-]?(?:base|data|value|\\d))?|connection[_-]?string',
  tokens: `(?:token|cookie)(?:s(?!${count})|[_-]?value)?|authorization|jwt|sess(?:ion)?[_-]?id|(?<![a-z])(?:auth|sid)`,
  pii: 'e-?mail(?:[_-]?address)?|ssn|phone|(?:phone|mobile|fax)[_-]?(?:number|no)|user[_-]?name|(?<![a-z])(?:user|login|operator)|(?:first|last|full)[_-]?name|card[_-]?number|(?<![a-z])(?:iban|cv[vc]|dob)|date[_-]?of[_-]?birth',
  hostInfo:
    'host(?:[_-]?name)?|(?:machine|computer|workstation)(?:[_-]?name)?|(?<![a-z])(?:domain|server(?:[_-]?name)?)|data source',
};

const notYetRedacted = String.raw`(?!\\?["']?\[redacted-)`;
const quoted = String.raw`\\"(?:(?!\\").)*(?:\\")?|"(?:[^"\\]|\\.)*"?|'[^']*'?`;

const quote = String.raw`\\?["']`;
const collection = String.raw`(?:\[ ?(?:${quote}|\{)[^\]]*|\{ ?${quote}[^}]*)\S*`;
// As in ["--password", "…"] and {"name": "PASSWORD", "value": "…"}, but not before the name of another field.
const paired = String.raw`${quote}, ?(?:(?:${quote})?value(?:${quote})?: ?)?(?=${quote}(?!\w{1,40}${quote}:))`;
const wordWithDigit = String.raw`(?![\d.v-]{1,40}(?!\w)|[\da-f]{8}-|[\d-]{10}T)(?=[^\s=]{0,64}\d)(?=[^\s=]{0,64}[a-z])[^\s=]{6,200}={0,2}(?!\S)`;
const inConnectionString = String.raw`(?<==)[^\s;="'][^;=]{0,100}(?<! );(?=\w[\w ]{0,30}=)\S*`;
const schemes = 'Basic|Bearer|Digest|Token|ApiKey|Key|Negotiate|NTLM|OAuth|AWS4-HMAC-SHA256';
const ownSession = /^sessionId\W{1,6}[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\W{0,6}$/;

function namedValuePattern(kind: RedactionKind, value = String.raw`\S+`): Pattern {
  const separators = [
    String.raw`\\?["']?(?:(?<!redacted-\w{1,12})\])?[ \t]{0,40}(?:=>|->|:=|={1,3}|[:>])[ \t]{0,40}`,
  ];
  if (kind === 'credentials' || kind === 'keys') separators.push(' (?:is|was):? ');
  const values = [quoted, value];
  if (kind === 'credentials' || kind === 'keys' || kind === 'tokens') {
    // In a sentence such as "API key provided: …", only a long value with a digit is redacted.
    separators.push(paired, String.raw`(?: [a-z]{1,12}){1,3}: (?=["']?(?=[\w+/-]{16})[\w+/-]{0,64}\d)`);
    // As in setPassword("…"), and name="password" value="…".
    separators.push(String.raw`\((?=${quote})|${quote} (?:value|content)=`);
    // When only a space follows the name, the value must be quoted or have both letters and digits.
    separators.push(String.raw`[ \t]{1,8}(?=${quote}\w|${wordWithDigit})`);
    values.unshift(collection, inConnectionString);
  }
  const regex = `((?:${fieldEndings[kind]})(?:${separators.join('|')}))(?![ \\t>]|=+ |(?<=[:=])=+\\\\?["']?\\[redacted-)${notYetRedacted}(?:${values.join('|')})`;
  return { kind, regex: new RegExp(regex, 'gi') };
}

function flagValuePattern(kind: RedactionKind, endings: string): Pattern {
  const regex = String.raw`(--(?:[a-z\d]{1,20}-){0,3}(?:${endings}) {1,8})(?!--)${notYetRedacted}(?:${quoted}|\S+)`;
  return { kind, regex: new RegExp(regex, 'gi'), hint: /--/ };
}

const ownCode = /^(?:file:\/\/)?[\\/]?(?:dist|node_modules|extensions[\\/]hub|src[\\/]core)[\\/]/;
const pathStart = String.raw`file:/{2,3}(?=\S)|(?<!\w)[A-Za-z]:[\\/]|(?<![\w\\])\\\\(?=[\w?.])|(?<![\w:/\\])(?://(?=[\w.-]{1,63}/\w)|\\(?=Users\\))|(?<=-[IL]|<)/(?=(?:home|Users)/)|(?:~|(?<!\w)~[A-Za-z]\w{0,31}|\$HOME|%\w{1,30}%)[\\/]|(?<![\w/\]<])/(?=[^\s/]{1,255}(?: [^\s/]{1,60}){0,3}/)`;
// A space is part of a path when a separator or an extension follows within a few words.
const pathRest = String.raw`[^\s"<>|]*(?:(?<!\.[A-Za-z]\w{0,4}|[,;:'])(?: [\p{L}(-][^\s"=:<>|]{0,60}){0,5}? [^\s"=:<>|/\\]{1,60}(?:[\\/]|\.[A-Za-z]\w{0,4}\b)[^\s"<>|]*)*`;
const hextet = '[\\da-f]{1,4}';
const octet = '(?:25[0-5]|2[0-4]\\d|[01]?\\d?\\d)';
// Domains that are also file extensions or the ends of log event names are left out.
const topLevelDomains =
  'com|org|net|edu|gov|mil|io|ai|dev|biz|co|eu|us|uk|de|fr|es|it|nl|se|ch|at|ru|cn|jp|kr|br|ca|au|nz|pl|cz|sk|hu|ro|bg|gr|pt|be|dk|fi|no|ie|lt|lv|ee|ua|tr|il|ae|za|ng|ke|mx|ar|cl|sg|hk|tw|vn|th|cloud|tech|xyz|(?:com?|org|net|ac|gov|edu)\\.(?![jt]s|md|py|db|gz)[a-z]{2}|local|localdomain|lan|internal|intranet|corp|arpa|example|invalid';

export const patterns: Pattern[] = [
  {
    kind: 'keys',
    regex:
      /()-{4,5} ?BEGIN [A-Z\d ]{0,40}PRIVATE KEY(?:(?!-{4,5} ?END ).)*(?:-{4,5} ?END [A-Z\d ]{0,60}-{0,5})?/gs,
  },
  { kind: 'keys', regex: /()(?<![A-Za-z\d])(?:sk-|xai-|gsk_|hf_|AIza|smrthub_)[\w-]{16,}/g },
  namedValuePattern('keys'),
  { kind: 'keys', regex: /([a-z](?<!ublic)Key\\?["']? ?[:=] ?\\?["']?)[\w+/=-]{20,}/g, hint: /Key/ },
  namedValuePattern('content', String.raw`(?:(?! \w{1,40}=).)+`),
  { kind: 'credentials', regex: /(:\/\/)[^\s/:@]{0,200}:[^\s/]{1,200}(?=@)/g },
  flagValuePattern('credentials', 'pass(?:word|wd|phrase)?|secret|(?:api|secret|access)-?key'),
  {
    kind: 'credentials',
    regex: new RegExp(
      String.raw`((?<![\w-])(?:-u|--(?:proxy-)?user)(?:[ =]|${quote}, ?)?)(?=[^\s:]{1,200}:\S)${notYetRedacted}(?:${quoted}|[^\s-]\S*)`,
      'g',
    ),
    hint: /-u/,
  },
  {
    kind: 'credentials',
    regex: new RegExp(
      String.raw`(\b(?:sshpass -p ?|(?:mysql\w{0,5}|mariadb)(?: \S{1,100}){0,8}? -p|IDENTIFIED BY (?=['"])))${notYetRedacted}(?:${quoted}|\S+)`,
      'gi',
    ),
    hint: / -p|IDENTIFIED/i,
  },
  // Matches the password in a connection string with no scheme, such as user:password@tcp(host).
  {
    kind: 'credentials',
    regex: /((?<![^\s="'])(?!mailto:)[\w.-]{1,60}:)[^\s:/@]{4,200}(?=@(?:tcp|unix)\()/g,
    hint: /@/,
  },
  { kind: 'credentials', regex: /(\bkey=)[\w+/=-]{16,}/gi },
  namedValuePattern('credentials'),
  { kind: 'tokens', regex: /(\bBearer:? {1,4})[\w.~+/-]{6,}=*/gi },
  { kind: 'tokens', regex: /(cookie: ?)[^\s=;]{1,100}=\S*(?: [^\s=;]{1,100}=(?<=; [^\s=;]{1,100}=)\S*)*/gi },
  { kind: 'tokens', regex: /([?&](?:code|session|ticket)=|\bsession=)[\w.~+/-]{16,}=*/gi },
  {
    ...namedValuePattern(
      'tokens',
      String.raw`(?!(?:Basic|Bearer) \[redacted-)(?:(?:${schemes}) {1,4})?\S+(?: [\w-]{1,40}=(?<=, [\w-]{1,40}=)\S+)*`,
    ),
    accept: (found) => !ownSession.test(found),
  },
  flagValuePattern('tokens', 'token|cookie|auth|bearer|jwt'),
  { kind: 'tokens', regex: /(\bBasic {1,4})[a-z\d+/]{4,}={0,2}/gi, accept: isBasicLogin },
  { kind: 'tokens', regex: /()(?<![\w-])eyJ[\w-]{6,}\.[\w-]{2,}\.[\w-]*/g, hint: /eyJ/ },
  {
    kind: 'tokens',
    regex: new RegExp(`()(?<![\\w-])(?:${tokenPatterns.map(({ source }) => source).join('|')})`, 'g'),
  },
  { kind: 'tokens', regex: /()(?<![\w-])(?:gh[pousr]_|xox[abeprs]-|[sr]k_(?:live|test)_)[\w-]{8,}/g },
  {
    kind: 'pii',
    regex:
      /()(?<![\p{L}\p{M}\p{N}\ufffd._%+'-])(?:[\p{L}\p{M}\p{N}\ufffd._%+'-]+|"[\w .]{1,64}")(?:@| ?[[(]at[\])] ?)(?:(?:[\p{L}\p{N}-]{1,63}\.){1,10}\p{L}{2,24}|localhost|\d{1,3}(?:\.\d{1,3}){3}|\[redacted-hostInfo\])/gu,
    hint: /@|[[(]at[\])]/,
  },
  { kind: 'pii', regex: /()(?<![\w.+-])[\w.+-]+%40(?:[\w-]{1,63}\.){1,10}[a-z]{2,24}/gi, hint: /%40/ },
  {
    kind: 'pii',
    regex:
      /()(?<!\d[.-]?|\bv|[vV]ersion\W{1,4})(?:\d{3}([ .-])\d\d\2\d{4}|(?:1[ -])?(?:\(\d{3}\) ?\d{3}[ -]|\d{3}([ .-])\d{3}\3)\d{4})(?!-?\w|\.\d)/g,
  },
  { kind: 'pii', regex: /(\b(?:ssn|social security(?: number)?)\W{1,4})\d{9}\b/gi },
  { kind: 'pii', regex: /()\b[A-Z]{2}\d\d(?: ?[A-Z\d]{4}){3,7}(?: ?\d{1,3})?\b/g, accept: isIban },
  { kind: 'pii', regex: /()(?<![\w.])\+\d(?:[ ()-]{0,2}\d){8,13}(?!\w)/g, hint: /\+/ },
  {
    kind: 'pii',
    regex: /()(?<![\w.]|[\da-f]{4}-)\d{4}([ .-])(?:\d{4}\2\d{4}\2\d{4}|\d{6}\2\d{4,5})(?!-?\w)/g,
  },
  { kind: 'pii', regex: /()(?<![A-Za-z\d.]|[iI]d=)[2-6]\d{12,18}(?!\w)/g, accept: passesLuhn },
  namedValuePattern('pii'),
  { kind: 'paths', regex: /((?<!file):\/\/[^\s/"]{1,300}?)[/?#][^\s"<>]+/g },
  {
    kind: 'paths',
    regex: new RegExp(`(["'])(?:${pathStart})(?:(?!\\1(?!\\p{L})).)*`, 'gu'),
    hint: /["'](?:file|[A-Za-z]:|[\\/~$%])/,
  },
  {
    kind: 'paths',
    regex: new RegExp(`()(?:${pathStart})${pathRest}`, 'gu'),
    hint: /[\\/]/,
    accept: (found) => !ownCode.test(found),
  },
  // Ids and hashes are hexadecimal, in one case; a random token mixes cases and digits.
  {
    kind: 'tokens',
    regex: /()(?<![\w+/-])(?=[\w+/-]*[A-Z])[\w+/-]{32,}={0,2}/g,
    accept: (found) => !ownCode.test(found) && !found.startsWith('/') && looksRandom(found),
  },
  {
    kind: 'netInfo',
    regex: new RegExp(
      `()(?<![\\da-z])(?:(?:${hextet}:){7}${hextet}|(?:${hextet}:){6}\\d{1,3}(?=\\.\\d)|(?:[\\da-f]{2}:){5}[\\da-f]{2}|(?:${hextet}(?::${hextet}){0,6})?::(?:${hextet}(?::${hextet}){0,6})?)(?:\\.\\d{1,3}){0,3}(?![\\da-z])`,
      'gi',
    ),
    hint: /::|:\w{1,4}:\w{1,4}:\w{1,4}:/,
    accept: (found) => found !== '::',
  },
  {
    kind: 'netInfo',
    regex: new RegExp(`()(?<![\\da-z]|\\d\\.|version\\W{1,4})(?:${octet}\\.){3}${octet}(?!\\.?\\d)`, 'gi'),
    hint: /\.\d{1,3}\.\d{1,3}\.\d/,
  },
  {
    kind: 'netInfo',
    regex: /()(?<![\da-z]|[\da-f]{2}-(?<!\w{3}-))(?:[\da-f]{2}-){5}[\da-f]{2}(?!-?\w)/gi,
    hint: /-\w\w-\w\w-\w\w-/,
  },
  {
    kind: 'netInfo',
    regex: /()(?<![\w.])(?=[\d.]{0,13}[a-f])(?:[\da-f]{4}\.){2}[\da-f]{4}(?!\.?\w)/gi,
    hint: /\.\w{4}\.\w{4}/,
  },
  // After a network error, a name is a host whatever it ends in.
  {
    kind: 'hostInfo',
    regex:
      /((?:getaddrinfo E\w{1,12}|resolve host:?) |E(?:NOTFOUND|AI_AGAIN|CONNREFUSED|CONNRESET|TIMEDOUT|HOSTUNREACH):? (?=[\w-]{1,63}\.\w))(?!localhost\b)[a-zA-Z][\w.-]*/g,
  },
  { kind: 'hostInfo', regex: /(:\/\/(?:\[redacted-\w+\]@)?)(?!localhost\b)[a-z][\w.-]*/gi },
  {
    kind: 'hostInfo',
    regex: new RegExp(`()(?<![\\w.-])(?:[\\w-]{1,63}\\.){1,10}(?:${topLevelDomains})(?![\\w-]|\\.\\w)`, 'gi'),
    hint: new RegExp(`\\.(?:${topLevelDomains})\\b`, 'i'),
  },
  {
    kind: 'hostInfo',
    regex:
      /()\b(?:(?:DESKTOP|LAPTOP|WIN)-[A-Z\d]{6,12}|ip(?:-\d{1,3}){4}|\w{1,40}-(?:MacBook|iMac|Mac-mini)(?:-\w{1,6}){0,2})\b/g,
  },
  namedValuePattern('hostInfo'),
];

const wholePath = new RegExp(`^(?:${pathStart})`);

/** Whether a field starts like a path. All of it is then redacted, including any spaces. */
export function isPath(text: string): boolean {
  return wholePath.test(text) && !ownCode.test(text);
}

function looksRandom(text: string): boolean {
  if (/^[\da-f-]+$/i.test(text) || !/[a-z]/.test(text) || !/[A-Z]/.test(text)) return false;
  const runs = text.match(/[a-z]+|[A-Z]+|\d+/g)?.length ?? 0;
  return runs > text.length * (/\d/.test(text) ? 0.15 : 0.36) || /[a-z]{20}|[A-Z]{20}/.test(text);
}

const base64Digits = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/** Tells Base64 of "user:password" from an ordinary word that follows "basic" in a sentence. */
function isBasicLogin(found: string): boolean {
  const digits = [
    ...found
      .slice(found.lastIndexOf(' ') + 1)
      .slice(0, 256)
      .replaceAll('=', ''),
  ];
  const bits = digits.map((digit) => base64Digits.indexOf(digit).toString(2).padStart(6, '0')).join('');
  const login = String.fromCharCode(...(bits.match(/.{8}/g) ?? []).map((byte) => Number.parseInt(byte, 2)));
  return login.includes(':') && /^(?:[ -~]|[\xc2-\xf4][\x80-\xbf]{1,3})+$/.test(login);
}

function isIban(found: string): boolean {
  const plain = found.replaceAll(' ', '');
  const digits = [...(plain.slice(4) + plain.slice(0, 4))].map((sign) => Number.parseInt(sign, 36));
  return BigInt(digits.join('')) % 97n === 1n;
}

function passesLuhn(digits: string): boolean {
  const sum = [...digits].reverse().reduce((total, digit, at) => {
    const value = Number(digit) * (1 + (at % 2));
    return total + (value > 9 ? value - 9 : value);
  }, 0);
  return sum % 10 === 0;
}
