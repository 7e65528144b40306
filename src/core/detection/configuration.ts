import { type Sample, shareOf } from './sample.ts';

const key = String.raw`(?:[\w-]+|"[^"]*"|'[^']*')(?:\.(?:[\w-]+|"[^"]*"|'[^']*'))*`;
const assignment = new RegExp(`^${key} *= *(.*)`);
const tomlValue =
  /^(?:["'[{]|(?:true|false|[+-]?(?:inf|nan|\d[\d_]*(?:\.[\d_]+)?(?:e[+-]?\d+)?)|0[xob][\da-f_]+|\d{4}-\d\d-\d\d[\dT :.Z+-]*|\d\d:\d\d:[\d.]+) *(?:#|$))/;

/** INI looks much like TOML, but has comments after ";" and text without quotes. */
export function breaksToml({ filled }: Sample): boolean {
  // Anything may stand in a string of several lines.
  if (filled.some((line) => /"""|'''/.test(line))) return false;
  return filled.some((line) => {
    const value = assignment.exec(line)?.[1];
    return line.startsWith(';') || (value !== undefined && !tomlValue.test(value));
  });
}

const yamlKey = /^(?:- +)?(?:["'][^"']*["']|[^\s#:"'-][^:]{0,80}):(?: |$)/;
const machineKey = /^(?:- +)?(?:[\w$]+(?:[_./-]\w+)+|[a-z]+[A-Z]\w*|["'][^"']*["']|<<):(?: |$)/;
const machineValue = /(?::|^-) +(?:["'[{&*!]|[|>][+-]?$|(?:true|false|null|~)$)|^---$|^# /;

/** A form, a chat and a list under a heading are valid YAML too, so it must show what only a machine would need. */
export function looksLikeYaml({ lines, filled }: Sample): boolean {
  const outer = lines.filter((line) => /^[^\s#]/.test(line));
  const stray = outer.filter((line) => !yamlKey.test(line) && !/^(?:-|\.\.\.|[\]}?:])/.test(line));
  if (stray.length > 0) return false;
  if (filled.some((line) => machineKey.test(line) || machineValue.test(line))) return true;
  const keys = lines.filter((line) => yamlKey.test(line.trimStart()));
  if (keys.length > 1 && keys.some((line) => line.startsWith(' '))) return true;
  const plainKeys = new Set(keys.flatMap((line) => /^(?:- )?[a-z]\w*:/.exec(line) ?? []));
  return (
    plainKeys.size > 2 || (plainKeys.size > 0 && filled.some((line) => /^- \S*[a-z][_./=-]\w/.test(line)))
  );
}

/** Messages under keys that are names in a program, as in a translation. Their words hide them from the model. */
export function isFlatYaml({ filled }: Sample): boolean {
  const entries = filled.filter((line) => !line.startsWith('#'));
  return (
    entries.length > 2 &&
    shareOf(entries, /^[A-Za-z]\w*:(?: .*[^,;])?$|^[A-Za-z]\w*: \S$/) === 1 &&
    // The speakers of a chat come back, and keys do not.
    new Set(entries.map((line) => line.split(':', 1)[0])).size === entries.length &&
    shareOf(entries, /^\w*[a-z](?:_[a-z]|[A-Z][a-z])\w*:/) > 0.35
  );
}

const section = /^\[\[?[\w"][\w .:@/"'-]*\]\]?$/;
const setting = /^[\w.[\]@-]+ *=/;

/** Only sections, settings and comments, as in both INI and TOML. */
export function isSectioned({ lines }: Sample): boolean {
  const outer = lines.filter((line) => /^[^\s#;]/.test(line));
  return (
    outer.some((line) => section.test(line)) &&
    outer.some((line) => setting.test(line)) &&
    outer.every((line) => section.test(line) || setting.test(line))
  );
}
