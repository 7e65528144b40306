export type SecretKind = 'private key' | 'token' | 'card number';

/** This is enough for the longest key with its certificate chain. A longer clip is treated as a document. */
const maxLength = 64 * 1024;
const maxTokenLength = 16 * 1024;

// Inside JSON, as in a cloud service's key file, line ends are written "\n".
const keyOpening = /-{4,5} ?BEGIN (?:[A-Z\d]+ ){0,3}PRIVATE KEY(?: BLOCK)? ?-{4,5}|PuTTY-User-Key-File-\d: /g;
const keyMaterial = /^[\s\S]{0,400}?[A-Za-z\d+/]{40}/;

const bridgeToken = /smrthub_[\w-]{43}/;

export const tokenPatterns = [
  /gh[pousr]_[A-Za-z\d]{36,}|github_pat_\w{60,}/, // GitHub
  /gl(?:pat|dt|rt|ptt)-[\w.-]{20,}/, // GitLab
  /npm_[A-Za-z\d]{36}|pypi-AgE[\w-]{50,}|dckr_pat_[\w-]{27,}|hf_[A-Za-z\d]{34,}/,
  /(?:AKIA|ASIA)[A-Z2-7]{16}/, // Amazon
  /AIza[\w-]{35}|ya29\.[\w.-]{40,}|GOCSPX-[\w-]{28}/, // Google
  /xox[abeprs]-\d[\w-]{20,}|xapp-\d-[\w-]{20,}/, // Slack
  /[sr]k_(?:live|test)_[A-Za-z\d]{20,}|whsec_[A-Za-z\d+/=]{24,}/, // Stripe
  /sk-(?:(?:proj|ant|svcacct|admin|or)-[\w-]{40,}|[A-Za-z\d]{32,})/, // Language model services
  /SG\.[\w-]{22}\.[\w-]{43}/, // SendGrid
  /do[opr]_v1_[a-f\d]{64}|shp(?:at|ca|pa|ss)_[a-f\d]{32}|hv[sb]\.[\w-]{24,}|lin_api_\w{40}/,
  /\d{8,10}:AA[\w-]{33}/, // Telegram
  /AGE-SECRET-KEY-1[A-Z\d]{58}/,
  bridgeToken,
  /eyJ[\w-]{10,}\.eyJ[\w-]{4,}\.[\w-]{20,}/, // A signed JSON Web Token
];
const token = new RegExp(`^(?:${tokenPatterns.map(({ source }) => source).join('|')})$`);
// A long run of one character marks a placeholder from a manual, not a real token.
const placeholder = /(.)\1{11}/;
const assignment = /^(?:(?:export|set|const|let|var) +)?["']?[\w$.:/@-]{1,100}["']? *[:=] *["'`]?$/;
const credentials =
  /^(?:Authorization: *(?:Bearer|Basic|Token)|Bearer) {1,4}(?=[^\d]*\d|.*=$)[\w.~+/-]{16,}=*$/i;

/** Each issuer's prefixes, and the lengths it uses. */
const issuers: [RegExp, number[]][] = [
  [/^4/, [16, 19]], // Visa
  [/^(?:5[1-5]|222[1-9]|22[3-9]|2[3-6]|27[01]|2720|220[0-4])/, [16]], // Mastercard, Mir
  [/^3[47]/, [15]], // American Express
  [/^3(?:0[0-5]|[68])/, [14]], // Diners Club
  [/^(?:6011|64[4-9]|65|62|352[89]|35[3-8])/, [16, 19]], // Discover, UnionPay, JCB
];

/** The bridge's token opens all of history, so it counts wherever it stands, as in a line for curl. */
export function holdsBridgeToken(text: string): boolean {
  const found = text.includes('smrthub_') && bridgeToken.exec(text)?.[0];
  return Boolean(found && !placeholder.test(found));
}

/** Returns the kind of secret that a text is. A text that only mentions a secret does not count. */
export function secretKind(text: string): SecretKind | undefined {
  if (holdsBridgeToken(text)) return 'token';
  if (text.length > maxLength) return undefined;
  const trimmed = text.trim();
  for (const { index } of trimmed.matchAll(keyOpening))
    if (keyMaterial.test(trimmed.slice(index, index + 500))) return 'private key';
  if (isToken(trimmed)) return 'token';
  return isCardNumber(trimmed) ? 'card number' : undefined;
}

/** Whether a secret stands anywhere in a text, such as that of a screenshot. */
export function holdsSecret(text: string): boolean {
  const parts = [
    /.+/g,
    /\S{20,}/g,
    /(?<!\d)(?:\d{14,19}|\d{4}(?:[ -]\d{4}){3}|\d{4}[ -]\d{6}[ -]\d{4,5})(?!\d)/g,
  ];
  return (
    text.search(keyOpening) >= 0 || parts.some((part) => text.match(part)?.some((found) => secretKind(found)))
  );
}

function isToken(text: string): boolean {
  if (text.length > maxTokenLength || /[\r\n]/.test(text)) return false;
  if (credentials.test(text)) return true;
  const bare = text.replace(/["'`]?[;,]?$/, '');
  // The token starts the text, or follows one of its first few separators.
  const starts = [0, ...Array.from(bare.slice(0, 130).matchAll(/[ :="'`]/g), ({ index }) => index + 1)];
  return starts.some((start) => {
    const before = bare.slice(0, start).replace(/Bearer +$/i, '');
    const value = bare.slice(start);
    return (
      (/^["'`]?$/.test(before) || assignment.test(before)) && token.test(value) && !placeholder.test(value)
    );
  });
}

function isCardNumber(text: string): boolean {
  if (!/^(?:\d{14,19}|\d{4}([ \u00a0-])(?:\d{4}\1\d{4}\1\d{4}(?:\1\d{3})?|\d{6}\1\d{4,5}))$/.test(text))
    return false;
  const digits = text.replace(/\D/g, '');
  if (!issuers.some(([prefix, lengths]) => prefix.test(digits) && lengths.includes(digits.length)))
    return false;
  const luhn = [...digits].reverse().reduce((sum, digit, at) => {
    const value = Number(digit) * (1 + (at % 2));
    return sum + (value > 9 ? value - 9 : value);
  }, 0);
  return luhn % 10 === 0;
}
