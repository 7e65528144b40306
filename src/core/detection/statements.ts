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
// These are words too, so they count only beside a tool.
const wordOrScript = /^(?:(?:cd|make|cat|echo|export|source|touch|tar|yarn|node|python3?|go)(?: |$)|\.\/\w)/;

/** Queries and commands as people type them: short, and so close to English that the model takes them for it. */
export function typedStatements({ filled }: Sample): TypeId | undefined {
  const joined = filled.join(' ').replace(/\s+/g, ' ').slice(0, 1000);
  if (query.test(joined) && shareOf(filled, /"""|[{}]|^["']|["']\)?[,;+]? ?[.+]$/) === 0) return 'code.sql';
  const commands = filled.filter((line, at) => !line.startsWith('#') && !filled[at - 1]?.endsWith('\\'));
  const isScript =
    commands.length > 1 &&
    shareOf(commands, tool) > 0 &&
    shareOf(commands, / --?[a-z]|\/\w| install\b/) > 0 &&
    commands.every((line) => tool.test(line) || wordOrScript.test(line));
  return isScript ? 'code.shell' : undefined;
}
