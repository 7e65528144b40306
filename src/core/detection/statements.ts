import { type Sample, shareOf } from './sample.ts';
import type { TypeId } from './types.ts';

const table = String.raw`[\w."\x60[\]]+`;
const column = String.raw`[\w.*]+(?:\([^()]*\))?(?: as \w+)?`;
const query = new RegExp(
  `^(?:${[
    String.raw`select (?:distinct )?(?:\*|count\(\*\)) from ${table}`,
    String.raw`select (?:distinct )?${column}(?:, ?${column})* from ${table}(?: \w+){0,2}? (?:where [\w.]+ ?[=<>!]|(?:group|order) by [\w.]+(?: desc| asc| limit \d+)*(?:[;,]|$)|(?:left |inner )?join ${table}.* on [\w.]+ ?=)`,
    String.raw`insert into ${table} ?(?:\([^()]*\) ?)?values ?\(`,
    String.raw`update ${table} set [\w.]+ ?=`,
    String.raw`delete from ${table} where [\w.]+ ?[=<>!]`,
  ].join('|')})`,
  'i',
);

const tool =
  /^(?:sudo|apt(?:-get)?|brew|dnf|git|np[mx]|pnpm|pip3?|cargo|docker|kubectl|systemctl|mkdir|chmod|chown|curl|wget|ssh|rm|cp|mv|ls|ln|grep|cmake) [\w./~"'$+-]/;
// These commands are also ordinary words, so they count only alongside one from `tool`.
const wordOrScript = /^(?:(?:cd|make|cat|echo|export|source|touch|tar|yarn|node|python3?|go)(?: |$)|\.\/\w)/;

/**
 * Detects short SQL queries and shell commands, which are so close to English that the model takes them for
 * prose.
 */
export function statementType({ nonBlank }: Sample): TypeId | undefined {
  const joined = nonBlank.join(' ').replace(/\s+/g, ' ').slice(0, 1000);
  if (query.test(joined) && shareOf(nonBlank, /"""|[{}]|^["']|["']\)?[,;+]? ?[.+]$/) === 0) return 'code.sql';
  const commands = nonBlank.filter((line, at) => !line.startsWith('#') && !nonBlank[at - 1]?.endsWith('\\'));
  const isScript =
    commands.length > 1 &&
    shareOf(commands, tool) > 0 &&
    shareOf(commands, / --?[a-z]|\/\w| install\b/) > 0 &&
    commands.every((line) => tool.test(line) || wordOrScript.test(line));
  return isScript ? 'code.shell' : undefined;
}
