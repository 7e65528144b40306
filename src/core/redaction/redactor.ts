import type { ClipMatcher } from './clip-matcher.ts';
import { unescaped } from './escapes.ts';
import {
  type DataClass,
  dataClasses,
  fieldEndings,
  isPath,
  patterns,
  type RedactionKind,
} from './patterns.ts';

export type Counts = Record<RedactionKind, number>;

/** Values to redact that no pattern could recognise, because they are particular to this user. */
export interface SensitiveValues {
  secrets: string[];
  hostNames: string[];
  userNames: string[];
  clips?: ClipMatcher;
}

export interface Redactor {
  counts: Counts;
  text(text: string): string;
  /** Redacts a parsed JSON value. Its shape is kept, except that a field redacted as a whole becomes a string. */
  value<Value>(value: Value): Value;
  /** Redacts the next line of a file that is not JSON. Call it in order, since a secret can span lines. */
  line(line: string): string;
}

const maxDepth = 64;
const maxLayers = 3;
const maxRemembered = 20_000;
const maxRememberedLength = 300;
const minSecretLength = 8;
const timeOrId = /^(?:\d{4}-\d\d-\d\dT[\d:.]{8,16}Z|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})$/;
const lineHead = /^\d{4}-\d\d-\d\dT[\d:.]{8,16}Z [A-Z]{4,7} (?:[a-z-]+(?:\.[a-zA-Z-]+)+(?= |$))?/;
const blockHead = /^(?:- )?["']?([\w. -]{1,100})["']? ?[:=](?: ?(?:[|>][+-]?|[[{]))? *$/;
// Matches the ids and small numbers that differ between lines of one event. No pattern redacts them, so they are left
// out of the key under which a clean line is cached.
const varyingValue =
  /(?<=[iI]d=)(?<![sS]ess(?:ion)?[_-]?id=)(?:[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|(?<!essionId=)[\da-f]{16})(?= \w{1,40}=|$)|(?<==\d)\d{1,7}(?= \w{1,40}=|$)/g;
// Fields that the logger fills with fixed words. They are kept even when the user has copied a log line.
const loggerField = /^(?:level|component|event|method|code|status|kind|type)$/;
const fieldKinds = Object.entries(fieldEndings).map(
  ([kind, ending]) => [kind as RedactionKind, new RegExp(`(?:${ending})$`)] as const,
);

export function zeroCounts(): Counts {
  return Object.fromEntries([...dataClasses, 'keys', 'content'].map((kind) => [kind, 0])) as Counts;
}

export function createRedactor(classes: readonly DataClass[], sensitive: SensitiveValues): Redactor {
  const counts = zeroCounts();
  const isOn = (kind: RedactionKind): boolean =>
    kind === 'keys' || kind === 'content' || classes.includes(kind);
  const secrets = sensitive.secrets
    .filter((secret) => secret.length >= minSecretLength)
    .flatMap((secret) => [...new Set([secret, encodeURIComponent(secret.toWellFormed())])])
    .sort((a, b) => b.length - a.length);
  const active = [
    ...patterns,
    ...wholeWords('hostInfo', sensitive.hostNames),
    ...wholeWords('pii', sensitive.userNames),
  ].filter(({ kind }) => isOn(kind));
  // Logs are repetitive, so text that needed no redaction is cached.
  const [clean, cleanWords, cleanLines] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const fields = new Map<string, RedactionKind | undefined>();
  let insideKey = false;
  let block: { kind: RedactionKind; indent: number } | undefined;

  function mark(kind: RedactionKind): string {
    counts[kind]++;
    return `[redacted-${kind}]`;
  }

  function withoutSecrets(given: string): string {
    let text = given;
    for (const secret of secrets)
      if (text.includes(secret)) text = text.replaceAll(secret, () => mark('keys'));
    return text;
  }

  function withoutPatterns(given: string): string {
    let text = given;
    for (const { kind, regex, hint, accept } of active) {
      // Searching is much faster than replacing nothing.
      if (hint?.test(text) === false || text.search(regex) < 0) continue;
      text = text.replace(regex, (found, kept: string) =>
        accept?.(found) === false ? found : kept + mark(kind),
      );
    }
    return text;
  }

  /**
   * Clips are redacted last, because removing a word from a secret first would hide the rest of it from the
   * patterns.
   */
  function redactOneLayer(given: string, prefixLength: number): string {
    const text = withoutPatterns(withoutSecrets(given));
    if (!sensitive.clips) return text;
    const own = text.startsWith(given.slice(0, prefixLength)) ? prefixLength : 0;
    return text.slice(0, own) + sensitive.clips.replaceIn(text.slice(own), () => mark('content'));
  }

  /** Redacts text and its unescaped forms. Escapes are decoded in the result only when they were hiding something. */
  function redact(given: string, prefixLength = 0): string {
    let result = redactOneLayer(given, prefixLength);
    for (let [layer, text] = [0, result]; layer < maxLayers; layer++) {
      const plain = unescaped(text);
      if (plain === text) break;
      text = redactOneLayer(plain, prefixLength);
      if (text !== plain) result = text;
    }
    return result;
  }

  function field(text: string, key: string): string {
    if (clean.has(text) || (cleanWords.has(text) && loggerField.test(key))) return text;
    if (timeOrId.test(text) || (/id$/i.test(key) && /^[\da-f]{16}$/.test(text))) return withoutSecrets(text);
    if (/version$/i.test(key) && /^\d+(?:\.\d+){1,3}(?:-[a-z\d.-]{1,40})?$/.test(text)) return text;
    if (isOn('paths') && isPath(text) && !/[\n=]|: /.test(text)) return mark('paths');
    const isOwn = loggerField.test(key) && /^[a-z][a-zA-Z._-]{0,60}$/.test(text);
    const result = redact(text, isOwn ? text.length : 0);
    if (result === text) remember(isOwn ? cleanWords : clean, text);
    return result;
  }

  function kindOfField(key: string): RedactionKind | undefined {
    if (fields.has(key)) return fields.get(key);
    const name = key
      .slice(-100)
      .replace(/(?<=[a-z])(?=[A-Z])/g, '_')
      .toLowerCase();
    const spellings = [name, name.replaceAll('_', '')];
    const kind = fieldKinds.find(
      ([kind, ending]) => isOn(kind) && spellings.some((regex) => ending.test(regex)),
    )?.[0];
    if (fields.size >= maxRemembered) fields.clear();
    fields.set(key, kind);
    return kind;
  }

  /** In a list of arguments or headers, returns the previous item if it names this one as sensitive. */
  function nameBefore(before: unknown, item: unknown): string | undefined {
    if (typeof before !== 'string' || !/^[\w-]{2,60}$/.test(before)) return undefined;
    if (typeof item === 'string' && (item.startsWith('--') || item in counts)) return undefined;
    if (before === '-u' && typeof item === 'string' && item.includes(':')) return 'password';
    const kind = kindOfField(before);
    return kind && kind !== 'content' ? before : undefined;
  }

  /** Returns the name in a pair such as `{name, value}`, if it marks the value as sensitive. */
  function labelIn(pair: object): string | undefined {
    return Object.entries(pair).find(
      ([field, name]) =>
        /^(?:name|key|header)$/i.test(field) && typeof name === 'string' && kindOfField(name),
    )?.[1];
  }

  function walk(value: unknown, key: string, depth: number): unknown {
    if (value === null || value === undefined || value === '' || typeof value === 'boolean') return value;
    const kind = kindOfField(key);
    if (kind && !isHarmless(kind, key, value)) return mark(kind);
    if (typeof value === 'string') return field(value, key);
    if (typeof value === 'number') {
      const digits = value > 2e13 && !/bytes/i.test(key) ? String(value) : '';
      const redacted = digits && withoutPatterns(digits);
      return redacted === digits ? value : redacted;
    }
    if (depth >= maxDepth) return mark('content');
    // Lists of apps are exempt: "KeePass" ends in "pass", but the item after it is just another app.
    if (Array.isArray(value))
      return value.map((item, at) =>
        walk(item, (!/apps$/i.test(key) && nameBefore(value[at - 1], item)) || key, depth + 1),
      );
    const entries = Object.entries(value).map(([name, item], index) => {
      const shown = cleanWords.has(name) ? name : field(name, 'type');
      const label = /^values?$/i.test(name) ? labelIn(value) : undefined;
      return [shown === name ? name : `${shown} ${index + 1}`, walk(item, label ?? name, depth + 1)];
    });
    return Object.fromEntries(entries);
  }

  /** In YAML, and in JSON that does not parse, a value may stand indented below its name. */
  function redactIndentedValue(line: string): string | undefined {
    const indent = line.search(/\S/);
    if (indent < 0) return undefined;
    if (block && indent > block.indent) return line.slice(0, indent) + mark(block.kind);
    const name = blockHead.exec(line.slice(indent, indent + 200))?.[1];
    const kind = name && kindOfField(name);
    block = kind ? { kind, indent } : undefined;
    return undefined;
  }

  return {
    counts,
    text: (text) => redact(text),
    value: <Value>(value: Value) => walk(value, '', 0) as Value,
    line(line) {
      if (insideKey && /^\s*(?:[A-Za-z\d+/=]*|[\w-]+: .*|-+ ?END [A-Z\d ]+-+)\s*$/.test(line.slice(0, 200))) {
        insideKey = !line.includes('END ');
        return '';
      }
      insideKey =
        (line.includes('PRIVATE KEY') && line.lastIndexOf('BEGIN ') > line.lastIndexOf('END ')) ||
        line.startsWith('Private-Lines: ');
      const head = lineHead.exec(line)?.[0];
      if (!head) return redactIndentedValue(line) ?? redact(line);
      block = undefined;
      const outline = line.slice(head.indexOf(' ')).replace(varyingValue, '');
      if (cleanLines.has(outline)) return withoutSecrets(line);
      const result = redact(line, head.length);
      if (result === line) remember(cleanLines, outline);
      return result;
    },
  };
}

/**
 * Exceptions to redaction by field name: a number under "text" is a length, numbers under "tokens" are
 * counts, and a chat's `sessionId` is no credential.
 */
function isHarmless(kind: RedactionKind, key: string, value: unknown): boolean {
  if (kind === 'content') return typeof value === 'number';
  if (key === 'sessionId') return typeof value === 'string' && timeOrId.test(value);
  const parts = typeof value === 'object' ? Object.values(value ?? {}) : [value];
  return /(?:token|cookie)s$/i.test(key) && parts.every((part) => typeof part === 'number' && part < 1e9);
}

function remember(set: Set<string>, text: string): void {
  if (set.size >= maxRemembered) set.clear();
  // Store a copy, because a sliced string would keep its whole source in memory.
  if (text.length < maxRememberedLength) set.add(`${text} `.slice(0, -1));
}

function wholeWords(kind: RedactionKind, names: string[]): typeof patterns {
  return names
    .filter((name) => name.length >= 3 && !/^(?:localhost|root|user|admin)$/i.test(name))
    .map((name) => ({
      kind,
      regex: new RegExp(`()(?<![a-z\\d])${name.replace(/[^\w\s]/g, '\\$&')}(?![a-z\\d])`, 'gi'),
    }));
}
