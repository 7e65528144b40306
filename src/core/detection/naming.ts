import { firstWords } from '../text/excerpt.ts';
import { sampleOf } from './sample.ts';
import type { TypeId } from './types.ts';

const maxLength = 60;
const maxLineLength = 300;

const name = String.raw`([\p{L}_$][\p{L}\d_$]*)`;
const pattern = (source: string, flags = ''): RegExp =>
  new RegExp(
    source.replaceAll('NAME', () => name),
    `mu${flags}`,
  );
const declared = (keywords: string): RegExp =>
  pattern(String.raw`^(?:[\w@()]+ ){0,5}?(?:${keywords}) +(?!class\b|func\b|var\b|extends\b)NAME`);

// Matches a return type, a name and an opening parenthesis, on a line with no semicolon.
const typedFunction = pattern(
  String.raw`^(?!(?:return|else|new|throw|await|case|if|for|while|using)\b)(?:[\w:<>[\],?]+[ *&]+){1,6}(?:\w+::)*NAME ?\([^;\n]*$`,
);
const script = [
  declared(String.raw`class|interface|enum|function\*?`),
  pattern(String.raw`^(?:export )?(?:const|let) NAME\b[^=\n]*= (?:async )?(?:function|\(.*=>|\w+ =>)`),
  pattern(String.raw`^(?:export )?type NAME\b.*=`),
  pattern(String.raw`^(?:\w+ ){0,3}(?!(?:if|for|while|switch|catch|function)\b)NAME\(.*\)(?::.*)? \{$`),
];
const cFamily = [
  pattern('^(?:typedef )?(?:enum class|class|struct|enum|union) NAME(?: *[{:].*| final.*)?$'),
  typedFunction,
  pattern(String.raw`^NAME ?\([^;\n]*\)\n\{`),
];
const managed = [declared('class|interface|enum|record|struct'), typedFunction];
const title = /<title\b[^>]*>([^<]+)</i;
const section = /^\[\[?([^\]\n]+)\]/m;

/** The name patterns for each type, in order of preference. The first capture group is the name. */
const patterns: Partial<Record<TypeId, RegExp[]>> = {
  'code.python': [pattern('^(?:async )?(?:class|def) (?!__)NAME *[(:[]')],
  'code.javascript': script,
  'code.typescript': script,
  'code.java': managed,
  'code.csharp': managed,
  'code.c': cFamily,
  'code.cpp': cFamily,
  'code.go': [pattern(String.raw`^(?:func (?:\([^)]*\) )?|type )NAME`), pattern('^package NAME')],
  'code.rust': [declared('struct|enum|trait|fn'), declared('impl|mod')],
  'code.ruby': [pattern(String.raw`^(?:class |def (?:self\.)?)(?:\w+::)*NAME`), declared('module')],
  'code.php': [declared('class|interface|trait|enum|function')],
  'code.shell': [/^function ([\w-]+)/m, /^([\w-]+) ?\(\)/m],
  'code.powershell': [/^(?:function|filter|class) (?:\w+:)?([\w-]+)/im],
  'code.kotlin': [
    declared('class|interface|object'),
    pattern(String.raw`\bfun (?:<.*?> )?(?:[\w<>]+\.)?NAME\(`),
  ],
  'code.swift': [declared('class|struct|enum|protocol|actor|extension|func')],
  'code.lua': [pattern(String.raw`^(?:local )?function (?:\w+[.:])*NAME`), pattern('NAME = function')],
  'code.sql': [
    /^(?:create|alter) (?:\w+ ){0,3}?(?:table|view|function|procedure|index|trigger|type) (?:if (?:not )?exists )?(?:[\w"`[\]]+\.)?["`[]?(\w+)/im,
    /^(?!--).*?\b(?:insert into|update|from)\s+(?:[\w"`[\]]+\.)?["`[]?(\w+)/im,
  ],
  'code.css': [/^[.#]?([a-z][\w-]*)[^{};\n]*\{/im],
  'code.dockerfile': [/^FROM (?:--\S+ )?(?:\S+\/)?([\w.-]+)/im],
  'code.diff': [/^\+\+\+ (?!\/dev\/null)(?:[^\t\n]*\/)?([^\t\n/]+)/m, /^(?:diff .*|--- .*)\/([^\t\n/]+)/m],
  'markup.html': [title, /<h[1-6]\b[^>]*>(.+?)<\/h[1-6]>/i, /\bid="([\w-]+)"/],
  'markup.svg': [title, /\b(?:aria-label|id)="([^"]+)"/],
  'markup.xml': [/<(?:title|name|artifactId)>([^<]+)</i, /<(?:\w+:)?([a-z][\w.-]*)[\s/>]/i],
  'markup.markdown': [/^---\n(?:.+\n)*?title: *(.+)/, /^#{1,6} +(.*[^#\s])/m, /^(.+)\n(?:={3,}|-{3,})$/m],
  'data.json': [/"(?:name|title)" *: *"([^"\\]+)"/],
  'data.yaml': [/^(?:- )?(?:name|title): +([^#\n]+)/m, /^([\w.-]+):$/m],
  'data.toml': [/^(?:name|title) *= *"([^"]+)"/m, section],
  'data.ini': [/^Name *= *(.+)/m, section],
  'log.stacktrace': [/\b((?:[A-Z]\w*)?(?:Error|Exception|Interrupt))\b(?::|$)/m, /\b(panic)(?::|ked)/],
  'text.url': [/^(?:[\w+.-]+:\/\/)?(?:[^/@\n]*@)?(?:www\.)?([\p{L}\d.-]+)/u],
  'text.path': [/([^\\/"\n]+)[\\/"]*$/m],
};

/** Suggests a name from a clip's function, class, heading or table. It is not yet safe as a file name. */
export function nameFromContent(text: string, typeId: string): string | undefined {
  const lines = sampleOf(text).lines.map((line) => line.trim().slice(0, maxLineLength));
  if (typeId === 'data.csv' || typeId === 'data.tsv') return columnNames(lines[0] ?? '');
  // Fenced code is removed, because a comment in it looks like a heading.
  const opening = lines.join('\n').replace(/^```[^`]*```/gm, '');
  for (const each of Object.hasOwn(patterns, typeId) ? (patterns[typeId as TypeId] ?? []) : []) {
    const found = each.exec(opening)?.[1];
    const plain = found && firstWords(withoutMarkup(found), maxLength);
    if (plain && /[\p{L}\d]/u.test(plain)) return plain;
  }
  return undefined;
}

function columnNames(header: string): string | undefined {
  const names = header.split(/[\t,;]/).map((cell) => cell.replaceAll('"', '').trim());
  if (names.length < 2 || !names.every((cell) => /^\p{L}|^$/u.test(cell))) return undefined;
  return firstWords(names.slice(0, 4).join(' '), maxLength) || undefined;
}

function withoutMarkup(text: string): string {
  return text
    .replace(/<[^>]*>|!\[[^\]]*\]\([^)]*\)|[*`]|^["']|["']\s*$/g, '')
    .replace(/\[([^\]]*)\]\([^)]*\)/g, '$1')
    .replace(/&(#?\w+);/g, (_, entity) => (entity === 'amp' ? '&' : ' '));
}
