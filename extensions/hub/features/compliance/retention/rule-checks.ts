import { HubError } from '#core/errors.ts';
import { maxRules } from '#core/retention/rules.ts';
import { nameKey } from '#core/saving/names.ts';
import { jsonText } from '../../../base/fs/records.ts';
import type { Archive } from '../../../store/archive/archive.ts';
import type { Catalogue } from '../../../store/spaces/catalogue.ts';

// This is below the 1 MiB limit of a settings file, leaving room to add a release date to every hold.
const maxRuleBytes = 900_000;

export function checkRuleLimits(rules: object[], inForce: number): void {
  if (inForce > maxRules || Buffer.byteLength(jsonText(rules)) > maxRuleBytes)
    throw new HubError(
      'too_large',
      `There is room for ${maxRules} policies and as many holds, in 900 KB each. Cover more with one.`,
    );
}

/**
 * Resolves a space's id or name. An unknown one is refused, because a hold on a misspelt space would cover
 * nothing.
 */
export function spaceNamed(
  { spaces, archive }: { spaces: Catalogue; archive: Archive },
  given: string | undefined,
): string | undefined {
  if (given === undefined) return undefined;
  const listed = spaces.list().find(({ id, name }) => id === given || nameKey(name) === nameKey(given));
  if (listed || archive.database.one('SELECT 1 FROM entries WHERE space = ?', given))
    return listed?.name ?? given;
  throw new HubError('not_found', 'No space has that name or id. Run "smrthub space list" to see them.');
}
