import type { Sample } from './sample.ts';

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
