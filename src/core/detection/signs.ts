import type { Sample } from './sample.ts';
import type { TypeId } from './types.ts';

// Punctuation that sentences do without.
const codeSigns =
  /[={}]|\w[([]|\(\)|\w_\w|::|->|&&|\|\||\$[a-z(@]|<\/?\w|[\w)\]]\.[a-z_]{2}|[)\]"'\w];$|^(?:\/\/|\/\*|\*\/|#|--|@\w|\* @|end$|fi$|import |\[.*\]$)| --?[a-z]| \| |[\])"'],$|\s\/\w|:param/im;
const tag = /<\/?[a-z!?]|\w="|\/>/i;

/** What a text must show for the model to be believed. Bullets and numbered lines alone are not Markdown. */
const signs: Partial<Record<TypeId, RegExp>> = {
  'markup.markdown':
    /^#{1,6} ?\S|`[^`\n]+`|^```|^~~~|\]\([^\s)]|\]\[|^\[[^\]\n]+\]: \S|\*\*\S|(?:^|\s)__?[^\s_][^_\n]*_\B|^\|.*\||^[-=]{3,}$|^[-*] \[[ x]\]|<\/\w+>|<!--/m,
  'markup.html': tag,
  'markup.xml': tag,
  'markup.svg': tag,
  'data.json': /["{[]/,
  'data.yaml': /^(?:- |# ?)?["']?[\w$./<@-][^\s:]*:(?: |$)|^#/m,
  'data.toml': /=|^[[#"]/m,
  'data.ini': /=|^[[#;]/m,
};
const sqlClause =
  /\b(?:SELECT|FROM|WHERE|INSERT|UPDATE|CREATE|ALTER|DROP|GRANT|NULL|JOIN|END)\b|select \*|\($/m;
const instruction = /^(?:FROM|RUN|COPY|ENV|ARG|CMD|WORKDIR|ENTRYPOINT|EXPOSE|ADD|LABEL|USER) |\\$/m;

export function showsSigns({ filled }: Sample, typeId: TypeId): boolean {
  const text = filled.join('\n');
  if (typeId === 'code.dockerfile') return instruction.test(text);
  return (signs[typeId] ?? codeSigns).test(text) || (typeId === 'code.sql' && sqlClause.test(text));
}
