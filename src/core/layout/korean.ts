// Korean may break a line between any two syllables, with no hyphen. Its grammar mostly shows whether that was within a word.

/** Words of one syllable that are written apart. */
const standalone =
  /^[그이저수것더또한두세네열등및할될된볼본줄때중후전각약총첫새잘못안곧꼭좀다왜뭐내제몇큰온간갈날달년월일명개번뒤앞옆위밖속곳분점집길물말즉단매현데뿐채듯늘난넌건걸게둘셋쓸쓴알살산준올몇]$/;
/** Particles and endings, which are never words of their own. */
const ending =
  /^(?:들?(?:[은는을를의에와과도만로가며고서요면지게어아여기라야죠]|이[다며고나란라]|에[서게는도]|으로|로[서써는]|부터|까지|처럼|보다|마다|에서[는도의]|[으이]?[면며나]|니[다까]|다[.!?])(?:[는도의만요])?|들)(?!\p{sc=Hangul})/u;
/** What a noun takes to make a verb or an adjective. */
const derivation =
  /^(?:하[는고며여면지기게였도려세다]|합니|했|해[서야도]|되[는고며어면지기었]|됩니|됐|시[키킨킬켜켰]|적[인으이]|입니|[한할된될함됨해](?!\p{sc=Hangul}))/u;
/** No word starts with these. */
const inner =
  /^(?:[습었았였겠셨녕름른를릅렀렇럼럽럿룹률렬력련령례료류륙륜립람랑략량려록론롭릇릉]|니[다까]|으[로며면나니])/;
/** Most words in a sentence end in one of these. */
const final = /[은는을를의에와과로가이고며서면게도만한할된될던든른운인히지어여해야나터다요]$/;
/** No word ends with these. */
const unfinished = /(?:[습었았였겠했됐있없않으됩]|[습합됩입]니)$/;

/** Whether the end of one line and the start of the next are parts of one word. */
export function isOneKoreanWord(above: string, below: string): boolean {
  const [head] = /\p{sc=Hangul}+$/u.exec(above) ?? [];
  const [tail] = /^\p{sc=Hangul}+/u.exec(below) ?? [];
  if (!tail || /[.,:;!?]$/.test(above)) return false;
  if (ending.test(below) || inner.test(tail)) return true;
  if (!head) return false;
  if (unfinished.test(head)) return true;
  const isWhole = /(?:^|[\s(“‘"'])\p{sc=Hangul}$/u.test(above);
  if (isWhole) return !standalone.test(head);
  if (tail.length === 1 && !standalone.test(tail)) return true;
  return !final.test(head) && (tail.length === 1 ? !/[및등수중후때]/.test(tail) : derivation.test(tail));
}
