import { looksLikeYaml } from './configuration.ts';
import type { Sample } from './sample.ts';
import type { TypeId } from './types.ts';

// Punctuation that sentences do without.
const codeSigns =
  /[={}]|\w[([]|\(\)|\w_\w|::|->|&&|\|\||\$[a-z(@]|<\/?\w|[\w)\]]\.[a-z_]{2}|[)\]"'\w];$|^(?:\/\/|\/\*|\*\/|#(?:[\s#![]|$|(?:include|define|if|ifn?def|endif|else|pragma|region)\b)|--|@\w|\* @|end$|fi$|import \S+(?: as \w+|;)?$|from \S+ import |\[.*\]$)| --?[a-z]| \| |[\])"'],$|\s\/\w|:param/im;
// A formula or a name with underscores is not yet a program.
const strongSigns =
  /[{}]|\w\((?:["')]|\w+[.,_])|\w\.\w+\(|[;:]$|= ?["'[]|[=-]>|::|\$[a-z({]| --?[a-z]|^#include|^(?:from \S+ )?import /im;
const tag = /<\/?[a-z!?]|\w="|\/>/i;

/** What a text must show for the model to be believed. Bullets and numbered lines alone are not Markdown. */
const signs: Partial<Record<TypeId, RegExp>> = {
  'markup.markdown':
    /^#{1,6} \S|^#{2,6}\w|(?<![`:])`[^`\n']+`(?![`_])|^```|^~~~|\]\([^\s)]|\]\[|^\[[^\]\n]+\]: \S|\*\*[^\s*][^*]*\*\*|^[-*] \[[ x]\]|<\/\w+>|<!--/m,
  'markup.html': tag,
  'markup.xml': tag,
  'markup.svg': tag,
  'data.json': /["{[]/,
  'data.toml': /=|^[[#"]/m,
  'data.ini': /=|^[#;]|^[a-z_]+: /m,
};
const sqlClause =
  /\b(?:SELECT|FROM|WHERE|INSERT|UPDATE|CREATE|ALTER|DROP|GRANT|NULL|JOIN|END)\b|select \*|\($/m;
const instruction = /^(?:FROM|RUN|COPY|ENV|ARG|CMD|WORKDIR|ENTRYPOINT|EXPOSE|ADD|LABEL|USER)\s|\\$/m;

export function showsSigns(sample: Sample, typeId: TypeId): boolean {
  const text = sample.filled.join('\n');
  if (typeId === 'data.yaml') return looksLikeYaml(sample);
  if (sample.filled.length < 3 && !signs[typeId] && !strongSigns.test(text)) return false;
  // Plain text draws its tables with "+" at the corners, and pads the cells of rows that wrap.
  if (typeId === 'markup.markdown' && /^\|.*\|/m.test(text) && !/-\+|^\| {4,}\|/m.test(text)) return true;
  if (typeId === 'code.dockerfile') return instruction.test(text);
  return (signs[typeId] ?? codeSigns).test(text) || (typeId === 'code.sql' && sqlClause.test(text));
}
