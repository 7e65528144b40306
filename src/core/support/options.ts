import { z } from 'zod';
import { flag, path } from '../protocol/methods/method.ts';
import { dataClasses } from '../redaction/patterns.ts';
import { hourMs } from '../text/time.ts';

export const categories = ['logs', 'diagnostics', 'systemInfo', 'config'] as const;
export const severities = ['verbose', 'debug', 'info', 'warn', 'error', 'fatal'] as const;
export const reportKinds = ['support', 'legal', 'compliance'] as const;

export type Category = (typeof categories)[number];
export type Severity = (typeof severities)[number];
export type ReportKind = (typeof reportKinds)[number];

const synonyms: Record<string, string> = {
  information: 'info',
  warning: 'warn',
  trace: 'verbose',
  critical: 'fatal',
};

/** Matches a name loosely, so that "System-Info" finds `systemInfo` and "Warning" finds `warn`. */
export function matchName<Name extends string>(names: readonly Name[], given: string): Name | undefined {
  const word = given.toLowerCase().replace(/[\s_-]/g, '');
  return names.find((name) => name.toLowerCase() === (synonyms[word] ?? word));
}

/** Accepts an array, or the comma-separated string that actions and commands pass. */
const wordList = z.union([
  z.array(z.string().max(100)).max(100),
  z
    .string()
    .max(4096)
    .transform((text) =>
      text
        .split(',')
        .map((word) => word.trim())
        .filter(Boolean),
    ),
]);

function choice<Name extends string>(
  names: readonly Name[],
): z.ZodPrefault<z.ZodType<Name[], string | string[]>> {
  return wordList
    .transform((given, context) => {
      const chosen = given.flatMap((word) => {
        const found = matchName([...names, 'all', 'none'], word);
        if (!found) context.addIssue(`must be some of ${names.join(', ')}, or all or none`);
        return found === 'all' ? names : (found ?? []);
      });
      // An empty list is refused, so that an unset shell variable cannot turn redaction off.
      if (given.length === 0) context.addIssue('is empty: write "none" if that is meant');
      return names.filter((name) => chosen.includes(name));
    })
    .prefault('all');
}

/** Parses a date or a time. A date alone means the start or the end of that day in the local time zone. */
export function dateOrTime(edge: 'start' | 'end'): z.ZodType<string, string> {
  const error = 'must be a date or a time, such as 2026-03-09 or 2026-03-09T14:05:00Z';
  return z.string(error).transform((text, context) => {
    const [date = '', time = edge === 'start' ? '00:00:00' : '23:59:59.999'] = text.trim().split(/[T ]/);
    const at = z.iso.date().safeParse(date).success ? Date.parse(`${date}T${time}`) : Number.NaN;
    if (!Number.isNaN(at) && text.trim().split(/[T ]/).length <= 2) return new Date(at).toISOString();
    context.addIssue(error);
    return z.NEVER;
  });
}

export function numeric<Schema extends z.ZodNumber>(schema: Schema): z.ZodType<number, string | number> {
  return z
    .union([z.number(), z.string()])
    .transform((given) => (given === '' ? Number.NaN : Number(given)))
    .pipe(schema);
}

export const filterShape = {
  since: dateOrTime('start').optional(),
  until: dateOrTime('end').optional(),
  hours: numeric(z.number().positive().max(876_000)).optional(),
  days: numeric(z.number().positive().max(36_500)).optional(),
  severities: choice(severities),
  modules: wordList.optional(),
};

export const prefix = z
  .string()
  .regex(
    /^[\p{L}\p{N}][\p{L}\p{N} ._-]{0,59}$/u,
    'must be up to 60 letters, digits, dots, dashes and spaces',
  );

export const bundleShape = {
  out: path.optional(),
  prefix: prefix.default('smrthub-support'),
  categories: choice(categories),
  redact: choice(dataClasses),
  ...filterShape,
  maxMegabytes: numeric(z.number().positive().max(4000)).optional(),
  reports: choice(reportKinds),
  htmlLog: flag.default(false),
  rawPreview: flag.default(false),
  deterministic: flag.default(true),
  sign: flag.default(true),
  certificate: path.optional(),
  password: z.string().min(1).max(128).optional(),
};

export type BundleOptions = z.output<z.ZodObject<typeof bundleShape>>;
export type FilterOptions = z.output<z.ZodObject<typeof filterShape>>;

export interface LogFilter {
  startUtc: string | null;
  endUtc: string;
  severities: Severity[];
  /** Null means every module. */
  modules: string[] | null;
}

/** `hours` overrides `since` and `until`; `days` narrows whichever window there is. */
export function filterOf(
  { since, until, hours, days, severities, modules }: FilterOptions,
  now: number,
): LogFilter {
  const starts = [
    hours ? now - hours * hourMs : since ? Date.parse(since) : undefined,
    days ? now - days * 24 * hourMs : undefined,
  ].filter((start) => start !== undefined);
  return {
    startUtc: starts.length > 0 ? new Date(Math.max(...starts)).toISOString() : null,
    endUtc: (hours ? undefined : until) ?? new Date(now).toISOString(),
    severities,
    modules: modules?.length ? modules.map((name) => name.toLowerCase()) : null,
  };
}
