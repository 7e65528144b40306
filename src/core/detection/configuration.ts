import { type Sample, shareOf } from './sample.ts';

const key = String.raw`(?:[\w-]+|"[^"]*"|'[^']*')(?:\.(?:[\w-]+|"[^"]*"|'[^']*'))*`;
const assignment = new RegExp(`^${key} *= *(.*)`);
const tomlValue =
  /^(?:["'[{]|(?:true|false|[+-]?(?:inf|nan|\d[\d_]*(?:\.[\d_]+)?(?:e[+-]?\d+)?)|0[xob][\da-f_]+|\d{4}-\d\d-\d\d[\dT :.Z+-]*|\d\d:\d\d:[\d.]+) *(?:#|$))/;

/** Whether the text has INI syntax that TOML forbids: ";" comments or unquoted strings. */
export function isInvalidToml({ nonBlank }: Sample): boolean {
  // A multi-line string may contain anything.
  if (nonBlank.some((line) => /"""|'''/.test(line))) return false;
  return nonBlank.some((line) => {
    const value = assignment.exec(line)?.[1];
    return line.startsWith(';') || (value !== undefined && !tomlValue.test(value));
  });
}

const yamlKey = /^(?:- +)?(?:["'][^"']*["']|[^\s#:"'-][^:]{0,80}):(?: |$)/;
const machineKey = /^(?:- +)?(?:[\w$]+(?:[_./-]\w+)+|[a-z]+[A-Z]\w*|["'][^"']*["']|<<):(?: |$)/;
const machineValue = /(?::|^-) +(?:["'[{&*!]|[|>][+-]?$|(?:true|false|null|~)$)|^---$|^# /;

/**
 * Forms, chats and lists are valid YAML too, so this looks for syntax that people would not write by hand.
 */
export function looksLikeYaml({ lines, nonBlank }: Sample): boolean {
  const outer = lines.filter((line) => /^[^\s#]/.test(line));
  const stray = outer.filter((line) => !yamlKey.test(line) && !/^(?:-|\.\.\.|[\]}?:])/.test(line));
  if (stray.length > 0) return false;
  if (nonBlank.some((line) => machineKey.test(line) || machineValue.test(line))) return true;
  const keys = lines.filter((line) => yamlKey.test(line.trimStart()));
  if (keys.length > 1 && keys.some((line) => line.startsWith(' '))) return true;
  const plainKeys = new Set(keys.flatMap((line) => /^(?:- )?[a-z]\w*:/.exec(line) ?? []));
  return (
    plainKeys.size > 2 || (plainKeys.size > 0 && nonBlank.some((line) => /^- \S*[a-z][_./=-]\w/.test(line)))
  );
}

/**
 * Detects flat YAML such as a translation file, whose values are sentences that the model takes for prose.
 */
export function isFlatYaml({ nonBlank }: Sample): boolean {
  const entries = nonBlank.filter((line) => !line.startsWith('#'));
  return (
    entries.length > 2 &&
    shareOf(entries, /^[A-Za-z]\w*:(?: .*[^,;])?$|^[A-Za-z]\w*: \S$/) === 1 &&
    // Speakers repeat in a chat, but keys are unique.
    new Set(entries.map((line) => line.split(':', 1)[0])).size === entries.length &&
    shareOf(entries, /^\w*[a-z](?:_[a-z]|[A-Z][a-z])\w*:/) > 0.35
  );
}

const section = /^\[\[?[\w"][\w .:@/"'-]*\]\]?$/;
const setting = /^[\w.[\]@-]+ *=/;

/** Whether the text has only sections, settings and comments, as both INI and TOML do. */
export function isSectioned({ lines }: Sample): boolean {
  const outer = lines.filter((line) => /^[^\s#;]/.test(line));
  return (
    outer.some((line) => section.test(line)) &&
    outer.some((line) => setting.test(line)) &&
    outer.every((line) => section.test(line) || setting.test(line))
  );
}
