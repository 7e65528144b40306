import { share } from '../collections.ts';
import { wordCount } from './script.ts';

const codePatterns = [
  /[{}]$|^[{}]|[)\]\w'"];$(?<=[=()\]_].*)|^[)\]]+[;,]?$/,
  /[\w\])] ?(:=|[-+*/|&!<>=]?=|=>|->|<-) ?[\w"'[({$&*!-]/,
  /[a-z_]\w*\((\)|[\w"'&*$[{-]{2}|\w[,)](?<!\(s\)))|\w\[[\w"'-]+\]|[a-z]_[a-z]|\w::\w|&&|\|\|/,
  /^(\/\/|\/\*|#include|#define|#!|<\/?[a-zA-Z!?]|[$>]{1,3} \S|@\w)| --?[a-z][\w-]*( |=|$)/,
  /^(def|class|if|elif|else|for|while|try|except|with)\b.*:$|^(import|return|package|using|const|let|var|fn|func|pub)\b( \S+){0,3}$|^from \S+ import /,
  /^(SELECT|INSERT INTO|UPDATE|DELETE FROM|CREATE|FROM|WHERE|(LEFT |INNER )?JOIN|GROUP BY|ORDER BY)\b/,
  /^"[^"]+": |^(- )?[a-z][\w.-]*:( \S+)?$/,
];
const maxTestedLength = 200;

/** Whether a fair part of the lines have the punctuation or keywords of a program, a shell or a settings file. */
export function looksLikeCode(lines: string[]): boolean {
  return (
    share(lines, (line) =>
      codePatterns.some((pattern) => pattern.test(line.trim().slice(0, maxTestedLength))),
    ) >= 0.3
  );
}

/** Whether the lines are mostly plain words, several to a line. */
export function looksLikeProse(lines: string[]): boolean {
  const tokens = lines.flatMap((line) => line.trim().split(/\s+/));
  const isPlain = (token: string): boolean => /^[("'“‘]*[\p{L}\d][\p{L}\d'’-]*[.,;:!?)"'”’]*$/u.test(token);
  return share(tokens, isPlain) > 0.85 && share(lines, (line) => wordCount(line) >= 5) >= 0.5;
}
