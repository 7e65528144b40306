import { randomBytes } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { HubError } from '#core/errors.ts';
import { type Hold, plainSource } from '#core/retention/rules.ts';
import { replaceFile } from '../../../base/fs/durable.ts';
import type { CallContext, Handlers } from '../../../base/handlers.ts';
import { requireEntry } from '../../../store/archive/entries.ts';
import { holdFinder } from '../../../store/archive/held-entries.ts';
import { knownHolds, type LedgerHold, plainHold } from '../../../store/archive/hold-ledger.ts';
import type { EntryRow } from '../../../store/archive/rows.ts';
import { writeHolds } from '../../../store/holds/rule-files.ts';
import { learnHolds, recordHolds } from '../../../store/ledger/hold-changes.ts';
import { checkRuleLimits, spaceNamed } from './rule-checks.ts';
import type { VerifierDependencies } from './verifier.ts';

type HoldMethod = `retention.${'placeHold' | 'releaseHold' | 'restoreHolds'}`;

const coversNothing =
  'This hold covers nothing now. Unless it is meant for later entries, check its space, source, type and dates.';

/** Placing, releasing and restoring legal holds. */
export function holdHandlers(dependencies: VerifierDependencies): Pick<Handlers, HoldMethod> {
  const { paths, archive } = dependencies;
  const { database } = archive;
  const placedHere = (holds: LedgerHold[]): Hold[] => holds.filter(({ writer }) => !writer).map(plainHold);

  function trustedHolds(): LedgerHold[] {
    const { holds, problem } = knownHolds(paths, database);
    if (problem) throw new HubError('invalid_setting', problem);
    return holds;
  }

  async function finish(event: string, id: string | undefined, context: CallContext): Promise<void> {
    await learnHolds(dependencies, context);
    dependencies.logger('retention-verifier').info(event, { id });
    dependencies.recordsChanged();
  }

  /** Counts the entries that a hold covers, and returns the hold as it was found. */
  async function coverageOf(id: string): Promise<{ count: number; hold?: LedgerHold }> {
    const find = holdFinder(paths, database);
    const coverage: { count: number; hold?: LedgerHold } = { count: 0 };
    for (let after: number | undefined = 0; after !== undefined; await yieldToEventLoop()) {
      const page: EntryRow[] = database.all(
        'SELECT * FROM entries WHERE seq > ? ORDER BY seq LIMIT 200',
        after,
      );
      const found = page.flatMap((row) => find(row).holds.find((hold) => hold.id === id) ?? []);
      coverage.count += found.length;
      coverage.hold ??= found[0];
      after = page.at(-1)?.seq;
    }
    return coverage;
  }

  return {
    async 'retention.placeHold'(wanted, context) {
      for (const id of wanted.entries ?? []) requireEntry(database, id);
      if (wanted.from && wanted.until && wanted.from > wanted.until)
        throw new HubError('invalid_input', 'The hold would end before it starts. Check its dates.');
      const hold: Hold = {
        id: randomBytes(4).toString('hex'),
        ...wanted,
        space: spaceNamed(dependencies, wanted.space),
        source: wanted.source && plainSource(wanted.source),
        placedUtc: new Date().toISOString(),
      };
      const holds = [...placedHere(trustedHolds()), hold];
      checkRuleLimits(holds, holds.filter(({ releasedUtc }) => !releasedUtc).length);
      writeHolds(paths, holds);
      await finish('hold.placed', hold.id, context);
      const { count: matches } = await coverageOf(hold.id);
      return { ...hold, matches, warning: matches === 0 ? coversNothing : undefined };
    },
    async 'retention.releaseHold'({ id }, context) {
      await learnHolds(dependencies, context);
      // A hold may be recorded in a folder above a space, or inside one, and so not be in the ledger.
      const unlisted = trustedHolds().some((hold) => hold.id === id)
        ? undefined
        : (await coverageOf(id)).hold;
      const releasedUtc = new Date().toISOString();
      const holds = [...trustedHolds(), ...(unlisted ? [unlisted] : [])].map((hold) =>
        hold.id === id ? { ...hold, releasedUtc: hold.releasedUtc ?? releasedUtc } : hold,
      );
      const released = holds.find((hold) => hold.id === id && hold.releasedUtc === releasedUtc);
      if (!released)
        throw new HubError(
          'not_found',
          'No hold in force has that id. Run "smrthub retention hold list" to see them.',
        );
      // The ledger is written first. After a crash between the two, the file still has the hold in force.
      const recording = recordHolds(dependencies, holds, context);
      writeHolds(paths, placedHere(holds));
      await recording;
      await finish('hold.released', id, context);
      return plainHold(released);
    },
    async 'retention.restoreHolds'(_, context) {
      const { holds, problem } = knownHolds(paths, database);
      const restored = placedHere(holds);
      if (problem) {
        const path = paths.evidence.holds;
        // An unreadable file may have a hold that never reached the ledger, so it is kept for the user.
        if (existsSync(path)) replaceFile(`${path}.replaced-${Date.now()}`, readFileSync(path));
        writeHolds(paths, restored);
        await finish('holds.restored', undefined, context);
      }
      return restored;
    },
  };
}
