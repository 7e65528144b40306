import { looksLikeYaml } from './configuration.ts';
import type { Sample } from './sample.ts';
import type { TypeId } from './types.ts';

// Punctuation that occurs in code but not in sentences.
const codeSyntax =
  /[={}]|\w[([]|\(\)|\w_\w|::|->|&&|\|\||\$[a-z(@]|<\/?\w|[\w)\]]\.[a-z_]{2}|[)\]"'\w];$|^(?:\/\/|\/\*|\*\/|#(?:[\s#![]|$|(?:include|define|if|ifn?def|endif|else|pragma|region)\b)|--|@\w|\* @|end$|fi$|import \S+(?: as \w+|;)?$|from \S+ import |\[.*\]$)| --?[a-z]| \| |[\])"'],$|\s\/\w|:param/im;
// A very short clip needs stronger evidence, since a formula or a name with underscores is not a program.
const strongCodeSyntax =
  /[{}]|\w\((?:["')]|\w+[.,_])|\w\.\w+\(|[;:]$|= ?["'[]|[=-]>|::|\$[a-z({]| --?[a-z]|^#include|^(?:from \S+ )?import /im;
const tag = /<\/?[a-z!?]|\w="|\/>/i;

/**
 * Syntax that a text must contain for the model's answer to be accepted. Lists alone do not make it Markdown.
 */
const requiredSyntax: Partial<Record<TypeId, RegExp>> = {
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

export function hasRequiredSyntax(sample: Sample, typeId: TypeId): boolean {
  const text = sample.nonBlank.join('\n');
  if (typeId === 'data.yaml') return looksLikeYaml(sample);
  if (sample.nonBlank.length < 3 && !requiredSyntax[typeId] && !strongCodeSyntax.test(text)) return false;
  // A pipe table is Markdown, unless it has the "+" corners or padded rows of a plain-text table.
  if (typeId === 'markup.markdown' && /^\|.*\|/m.test(text) && !/-\+|^\| {4,}\|/m.test(text)) return true;
  if (typeId === 'code.dockerfile') return instruction.test(text);
  return (requiredSyntax[typeId] ?? codeSyntax).test(text) || (typeId === 'code.sql' && sqlClause.test(text));
}
