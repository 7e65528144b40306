const requirement = /^(?:needs |at least |at most |gives null$|may give null$)/;

/** Lists the changes that would break a caller written against the snapshot. Additions are never listed. */
export function breaksSince(snapshot: string, after: string[]): string[] {
  const [old, current] = [bySubject(snapshot.split(/\r?\n/).filter(Boolean)), bySubject(after)];
  const lost = [...old].flatMap(([subject, facts]) =>
    facts
      .filter(
        (fact) => !requirement.test(fact) && !current.get(subject)?.some((other) => covers(other, fact)),
      )
      .map((fact) => `${subject}: no longer ${fact}`),
  );
  const required = [...current].flatMap(([subject, facts]) =>
    facts
      .filter(
        (fact) => requirement.test(fact) && old.get(subject)?.every((other) => !wasStricter(other, fact)),
      )
      .map((fact) => `${subject}: now ${fact}`),
  );
  return [...lost, ...required];
}

function bySubject(lines: string[]): Map<string, string[]> {
  const facts = new Map<string, string[]>();
  for (const line of lines) {
    const [subject = '', fact = ''] = line.split(/: (.*)/);
    facts.set(subject, [...(facts.get(subject) ?? []), fact]);
  }
  return facts;
}

function covers(current: string, old: string): boolean {
  if (current === old || current === old.replace(/^may give/, 'gives')) return true;
  if (current === 'takes unknown') return old.startsWith('takes ');
  if (current === 'takes number') return /^takes (?:integer|-?\d)/.test(old);
  if (current === 'takes boolean') return /^takes (?:true|false)$/.test(old);
  return current === 'takes string' && old.startsWith('takes "');
}

function wasStricter(old: string, current: string): boolean {
  const [was, is] = [old, current].map((fact) => /^at (least|most) (.+)/.exec(fact));
  if (!was || !is || was[1] !== is[1])
    return old === current || old === current.replace(/^gives/, 'may give');
  return is[1] === 'most' ? Number(was[2]) <= Number(is[2]) : Number(was[2]) >= Number(is[2]);
}
