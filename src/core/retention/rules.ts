import { z } from 'zod';
import { canonicalSite } from '../clips/source.ts';
import { fileTypes, findFileType } from '../detection/types.ts';
import { nameKey } from '../saving/names.ts';
import { readableTime } from '../text/time.ts';

export const maxRules = 200;

const shortText = z.string().trim().min(1).max(200);
const time = z.iso.datetime({ offset: true });

const typeNames = [
  'text',
  'table',
  'picture',
  'files',
  ...fileTypes.flatMap(({ typeId, group, label }) => [typeId, group, label]),
];
const commonExtension =
  /^(?:pdf|docx?|xlsx?|pptx?|od[tsp]|rtf|eml|png|jpe?g|gif|webp|bmp|tiff?|heic|zip|mp[34])$/i;
const isTypeName = (name: string): boolean =>
  /^\.[\w.]+$/.test(name) || typeNames.some((typeName) => nameKey(typeName) === nameKey(name));
const isShortWord = (name: string): boolean => /^\w{1,4}$/.test(name);
const typeError =
  'must be text, table, picture, files, a detected type such as code, or an extension with its dot, such as .pdf';

/**
 * An omitted field matches everything. Values are checked, because a typo such as "imgs" would make a hold
 * cover nothing.
 */
const scopeShape = {
  space: shortText.optional(),
  source: shortText
    .refine(
      (source) => !plainSource(source).includes('*'),
      'must be an app, or a site such as example.org, which includes its subdomains',
    )
    .optional(),
  type: shortText
    .refine(
      (name) => isTypeName(name) || commonExtension.test(name) || (isShortWord(name) && findFileType(name)),
      typeError,
    )
    .optional(),
};

/** Stored rules are checked more loosely, because one that failed to load would disable all the others. */
const storedScope = {
  source: shortText.optional(),
  type: shortText.refine((name) => isTypeName(name) || isShortWord(name), typeError).optional(),
};

export const policyShape = { name: shortText.optional(), ...scopeShape, days: z.int().min(0).max(36_500) };

export const holdShape = {
  name: shortText,
  reason: z.string().trim().max(1000).optional(),
  ...scopeShape,
  entries: z.array(shortText).min(1).max(1000).optional(),
  from: time.optional(),
  until: time.optional(),
};

// Strict, because a misspelt key would widen a policy to everything.
export const policySchema = z.strictObject({ id: shortText, ...policyShape, ...storedScope });
export const holdSchema = z.strictObject({
  id: shortText,
  ...holdShape,
  ...storedScope,
  placedUtc: time.optional(),
  releasedUtc: time.optional(),
});

export type Policy = z.infer<typeof policySchema>;
export type Hold = z.infer<typeof holdSchema>;
export type Scope = Pick<Policy, keyof typeof scopeShape>;

/** Reduces a URL or a pattern such as `*.example.org/page` to its host. An app's name is returned unchanged. */
export function plainSource(source: string): string {
  const isAddress = /^(?:\*\.|[a-z*]+:\/\/|\.?[^\s./]+\.[^\s/:]+[/:?#]|\.[^\s.]+\.)/i.test(source);
  return isAddress ? canonicalSite(source) : source;
}

/** Describes a rule's scope in words, such as "code from example.org in the space Work". */
export function describeScope(
  rule: Scope & Partial<Pick<Hold, 'entries' | 'from' | 'until'>>,
  timeOf: (iso: string) => string = readableTime,
): string {
  return [
    rule.entries ? `entries ${rule.entries.join(', ')}` : rule.type ? '' : 'everything',
    rule.type && (rule.entries ? `of type ${rule.type}` : rule.type.replace(/^(?:picture|table)$/, '$&s')),
    rule.source && `from ${rule.source}`,
    rule.space && `in the space ${rule.space}`,
    rule.from && rule.until && `saved between ${timeOf(rule.from)} and ${timeOf(rule.until)}`,
    rule.from && !rule.until && `saved since ${timeOf(rule.from)}`,
    rule.until && !rule.from && `saved until ${timeOf(rule.until)}`,
  ]
    .filter(Boolean)
    .join(' ');
}
