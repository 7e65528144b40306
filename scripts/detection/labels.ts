import { basename, extname } from 'node:path';
import { findFileType } from '#core/detection/types.ts';

const prosePaths = [
  /\/games\/fortunes\/(?!.*(?:\.dat|\.u8|art)$)/,
  /\/tutor\/tutor\.[\w-]+\.utf-8$/,
  /\/share\/(?:doc\/)?(?:debian|maint-guide|installation-guide|developers-reference|jargon)[\w-]*\/.*(?<!\.rst)\.txt$/,
  /\/(?:LICEN[CS]E|COPYING)(?:\.txt)?$/,
  /\/debian-handbook\/html\/.*\.html$/,
  /\/LC_MESSAGES\/django\.po$/,
];
const otherSettings = /^\.(?:cfg|conf|cnf|desktop|service|socket|timer)$/;

/**
 * Labels a file with an extension, from its path alone. A compressed file is labelled by what it contains.
 * Headers and settings files are left to `labelOfContent`.
 */
export function labelOfPath(path: string): string | undefined {
  const plain = path.replace(/\.(?:gz|orig)$/, '');
  if (prosePaths.some((pattern) => pattern.test(plain))) return 'txt';
  if (/^(?:Docker|Container)file(?!.*\.(?:go|js|ts|md|vim|ejs|py|rb))/.test(basename(plain)))
    return 'dockerfile';
  const extension = extname(plain);
  if (extension === '.h' || otherSettings.test(extension)) return 'unsure';
  const type = extension && !plain.includes('.min.') ? findFileType(extension) : undefined;
  const isExtension = extension.length <= 5 || type?.extension === extension || extension === '.patch';
  return type && isExtension && type.group !== 'text' ? type.extension.slice(1) : undefined;
}

export function labelOfContent(path: string, text: string): string | undefined {
  if (!path.endsWith('.h'))
    return /^\[[\w .:-]+\]$/m.test(text) && !/^\s*[{}<]/m.test(text) ? 'ini' : undefined;
  // A plain header could be C, C++ or Objective-C, so only clear C++ is labelled.
  return /^\s*(?:template ?<|namespace \w|class \w)/m.test(text) ? 'cpp' : undefined;
}

/** The running text of a manual's page or of a translation, without its markup. */
export function proseOf(path: string, text: string): string {
  if (path.endsWith('.html'))
    return Array.from(text.matchAll(/<div\s+class="para">([\s\S]*?)<\/div>/g), ([, inner = '']) =>
      inner
        .replace(/<[^>]*>|&\w+;/g, '')
        .replace(/\s+/g, ' ')
        .trim(),
    ).join('\n\n');
  if (path.endsWith('.po'))
    return Array.from(text.matchAll(/^msgstr "([^"%{<\\]+)"$/gm), ([, message]) => message).join('\n');
  return text.replace(/^%$/gm, '');
}
