import { stemmer } from 'stemmer';

// English forms that no rule relates. Each group starts with the form that takes the regular endings.
const irregular = `be was were been,begin began begun,break broke broken,bring brought,build built,buy bought,
catch caught,child children,choose chose chosen,come came,criterion criteria,deal dealt,do did does done,
draw drew drawn,drink drank drunk,drive drove driven,eat ate eaten,fall fell fallen,feed fed,feel felt,
fight fought,find found,fly flew flown flies,foot feet,forget forgot forgotten,freeze froze frozen,get got gotten,
give gave given,go went gone goes,good better best,bad worse worst,grow grew grown,half halves,have has had,
hear heard,hide hid hidden,hold held,index indices,keep kept,knife knives,know knew known,lead led,leaf leaves,
leave left,lend lent,life lives,lose lost,make made,man men,matrix matrices,mean meant,meet met,mouse mice,
pay paid,person people,ride rode ridden,ring rang rung,rise rose risen,run ran,say said,see saw seen,seek sought,
sell sold,send sent,shelf shelves,shoot shot,sing sang sung,sit sat,sleep slept,speak spoke spoken,spend spent,
stand stood,steal stole stolen,strike struck,swim swam,take took taken,teach taught,tell told,think thought,
throw threw thrown,tooth teeth,understand understood,wear wore worn,wife wives,win won,woman women,
write wrote written`
  .split(',')
  .map((group) => group.trim().split(' '));

// In other languages, two words count as forms of one if they differ only in endings of this length.
const maxEnding = 3;
const minSharedLetters = 4;

export interface Inflections {
  /** Every form is in `irregular`, or starts with one of these. */
  prefixes: string[];
  irregular: string[];
  /** How a word relates to this one: by English grammar, by a shared beginning alone, or not at all. */
  relation(other: string): 'inflection' | 'ending' | undefined;
}

/** Describes the other forms of a folded word. */
export function inflectionsOf(word: string): Inflections {
  const stem = stemmer(word);
  const groups = irregular.filter((group) => group.includes(word) || stemmer(group[0] ?? '') === stem);
  const forms = groups.flat();
  const stems = new Set([stem, ...groups.map(([first = '']) => stemmer(first))]);
  const shared = word.slice(0, Math.max(minSharedLetters, word.length - maxEnding));
  // A stem's last letter may be the stemmer's own, as in "studi" and "make".
  const prefixes = [shared, ...[...stems].map((each) => each.replace(/(?<=..)[eiy]$/, ''))];
  return {
    prefixes: [...new Set(prefixes)].filter(
      (prefix) => !prefixes.some((other) => other !== prefix && prefix.startsWith(other)),
    ),
    irregular: forms,
    relation(other) {
      if (forms.includes(other) || stems.has(stemmer(other))) return 'inflection';
      const common = commonLength(word, other);
      const ending = Math.max(word.length, other.length) - common;
      return common >= minSharedLetters && ending <= maxEnding ? 'ending' : undefined;
    },
  };
}

function commonLength(a: string, b: string): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}
