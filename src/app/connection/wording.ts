import type { HubState, Notice } from '#core/protocol/state.ts';
import { type FieldSpec, forms } from '../settings/forms.ts';
import { type PageName, settingsPages } from '../settings/pages.ts';

// The hub words its messages for a terminal: it names settings by key, and gives commands as remedies. The
// window names the field and the page instead.

/** The page that does the work of a command. A command that has none is left in the message. */
const commandPages: [RegExp, PageName][] = [
  [/^space /, 'spaces'],
  [/^retention /, 'retention'],
  [/^guard (?:status|snapshot|rotate|keys)/, 'storage'],
  [/^encryption (?:on|off|passphrase)$/, 'privacy'],
  [/^doctor$/, 'status'],
  [/^verify$/, 'support'],
  [/^ocr-language /, 'extract-text'],
  [/^config set hotkeys/, 'hotkeys'],
];

const placeOf = (name: string): string =>
  `Settings, ${settingsPages.find(({ page }) => page === name)?.title}`;

function fieldNamed(key: string): string | undefined {
  for (const [page, specs] of Object.entries(forms)) {
    const spec = specs.find((other) => other.key === key);
    if (spec) return `“${spec.label}” (${placeOf(page)})`;
  }
  return undefined;
}

export function inWindowWords(message: string): string {
  return (
    message
      .replace(/^The request for \S+ is not valid\. /, '')
      .replace(/ \(SMRTHUB_\w+\)|, or with "smrthub [^"]+"| Find one with "smrthub [^"]+"\./g, '')
      .replace(/, then "smrthub [^"]+"/, '')
      .replace('Give its password with --password.', 'Extract it as a file, and give its password there.')
      .replace(/\b(with|[Rr]un|See) "smrthub ([^"]+)"/g, (whole, verb: string, command: string) => {
        const page = commandPages.find(([pattern]) => pattern.test(command))?.[1];
        const verbs: Record<string, string> = { with: 'in', run: 'open' };
        return page ? `${verbs[verb] ?? 'Open'} ${placeOf(page)}` : whole;
      })
      // A fault in a file or a variable is put right there, under its key.
      .replace(
        /\b[a-z]\w+\.[a-z]\w+\b(?! in (?:\S+\.json|SMRTHUB_|the command line))/g,
        (key) => fieldNamed(key) ?? key,
      )
  );
}

/** Words the refusal of a field's own value, in the field's units. */
export function refusalInFieldWords({ key, label, unit }: FieldSpec, message: string): string {
  const inUnits = (bound: string): number => Number((Number(bound) / (unit ?? 1)).toPrecision(3));
  const named = message
    .replace(`${key} in hub-config.json`, `“${label}”`)
    .replace(fieldNamed(key) ?? key, `“${label}”`);
  if (!unit) return named;
  return named.replace(
    /a whole number from (\d+) to (\d+)/,
    (_, min: string, max: string) =>
      `a number from ${Number(min) > 0 ? Math.max(0.001, inUnits(min)) : 0} to ${Math.floor(Number(max) / unit)}`,
  );
}

/** A confirmation is left as it is, because it quotes the user's own text. */
export function noticeInWindowWords(notice: Notice): Notice {
  return notice.level === 'info' ? notice : { ...notice, message: inWindowWords(notice.message) };
}

export function stateInWindowWords({ clip, problems, jobs, ...rest }: HubState): HubState {
  const reworded = <Told extends { message: string }>(told: Told): Told => ({
    ...told,
    message: inWindowWords(told.message),
  });
  return {
    ...rest,
    clip: { ...clip, withheld: clip.withheld && reworded(clip.withheld) },
    problems: problems.map(inWindowWords),
    jobs: jobs.map((job) => ({
      ...job,
      detail: inWindowWords(job.detail),
      problems: job.problems.map(reworded),
    })),
  };
}
