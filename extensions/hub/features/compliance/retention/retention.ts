import { randomBytes } from 'node:crypto';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { HubError } from '#core/errors.ts';
import type { RetentionStatus } from '#core/protocol/methods/evidence.ts';
import type { Verification } from '#core/retention/records.ts';
import { covers, type Hold, maxRules, plainSource } from '#core/retention/rules.ts';
import { nameKey } from '#core/saving/names.ts';
import type { Provenance } from '#core/support/provenance.ts';
import { createQueue } from '../../../base/async/queue.ts';
import { jsonText, readRecord } from '../../../base/fs/records.ts';
import type { CallContext, Handlers } from '../../../base/handlers.ts';
import { requireEntry } from '../../../store/archive/entries.ts';
import { subjectOf } from '../../../store/archive/held-entries.ts';
import type { EntryRow } from '../../../store/archive/rows.ts';
import {
  isEnforced,
  policyHash,
  readEnforcement,
  readHolds,
  readPolicies,
  writeEnforcement,
  writeHolds,
  writePolicies,
} from '../../../store/holds/rule-files.ts';
import { runJob } from './jobs.ts';
import { removeSaves, resumeRemoval } from './removal.ts';
import type { ScanRequest, ScanResult } from './scan.ts';
import { runScan, runVerifier, type VerifierDependencies } from './verifier.ts';

const maxListed = 1000;
// This is below the 1 MiB limit of a settings file, leaving room to add a release date to every hold.
const maxRuleBytes = 900_000;

export interface Retention {
  handlers: Omit<Handlers<'retention'>, 'retention.export'>;
  verify(context: CallContext): Promise<Verification>;
  scan(request: ScanRequest, context: CallContext): Promise<ScanResult>;
  provenance(id: string, context: CallContext): Promise<Provenance>;
  /** Finishes a removal that a crash interrupted. */
  resumeRemoval(): Promise<void>;
}

/** Retention policies and legal holds: keeping them, enforcing them, and verifying the saves against them. */
export function createRetention(dependencies: VerifierDependencies): Retention {
  const { paths, archive } = dependencies;
  const { evidence } = paths;
  // Removal and verification share a queue, so that a file on its way to the trash is never reported missing.
  const queue = createQueue();
  const verify: Retention['verify'] = (context) => queue.run(() => runVerifier(dependencies, context));
  const log = dependencies.logger('retention-verifier');
  const newId = (): string => randomBytes(4).toString('hex');

  const status = (): RetentionStatus => ({
    policies: readPolicies(paths),
    holds: readHolds(paths),
    enforced: isEnforced(paths),
    health: readRecord(evidence.retentionHealth) ?? null,
  });

  function logChange(event: string, id: string): void {
    log.info(event, { id });
    dependencies.recordsChanged();
  }

  function checkRuleLimits(rules: object[], inForce: number): void {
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
  function spaceNamed(given: string | undefined): string | undefined {
    if (given === undefined) return undefined;
    const listed = dependencies.spaces
      .list()
      .find(({ id, name }) => id === given || nameKey(name) === nameKey(given));
    if (listed || archive.database.one('SELECT 1 FROM entries WHERE space = ?', given))
      return listed?.name ?? given;
    throw new HubError('not_found', 'No space has that name or id. Run "smrthub space list" to see them.');
  }

  async function countCovered(hold: Hold): Promise<number> {
    let count = 0;
    for (let after: number | undefined = 0; after !== undefined; await yieldToEventLoop()) {
      const page: EntryRow[] = archive.database.all(
        'SELECT * FROM entries WHERE seq > ? ORDER BY seq LIMIT 200',
        after,
      );
      count += page.filter((row) => covers(hold, subjectOf(row))).length;
      after = page.at(-1)?.seq;
    }
    return count;
  }

  return {
    verify,
    scan: (request, context) => queue.run(() => runScan(dependencies, request, context)),
    provenance: (id, context) =>
      queue.run(() => runJob('provenance', { id, holds: readHolds(paths) }, context)),
    resumeRemoval: () => queue.run(() => resumeRemoval(dependencies)),
    handlers: {
      'retention.status': status,
      'retention.addPolicy'(wanted) {
        const policy = {
          id: newId(),
          ...wanted,
          space: spaceNamed(wanted.space),
          source: wanted.source && plainSource(wanted.source),
        };
        const policies = [...readPolicies(paths), policy];
        checkRuleLimits(policies, policies.length);
        writePolicies(paths, policies);
        logChange('policy.added', policy.id);
        return policy;
      },
      'retention.removePolicy'({ id }) {
        const policies = readPolicies(paths);
        const policy = policies.find((policy) => policy.id === id);
        if (!policy)
          throw new HubError(
            'not_found',
            'No policy has that id. Run "smrthub retention policy list" to see them.',
          );
        writePolicies(
          paths,
          policies.filter((other) => other !== policy),
        );
        logChange('policy.removed', id);
        return policy;
      },
      async 'retention.placeHold'(wanted) {
        for (const id of wanted.entries ?? []) requireEntry(archive.database, id);
        if (wanted.from && wanted.until && wanted.from > wanted.until)
          throw new HubError('invalid_input', 'The hold would end before it starts. Check its dates.');
        const hold: Hold = {
          id: newId(),
          ...wanted,
          space: spaceNamed(wanted.space),
          source: wanted.source && plainSource(wanted.source),
          placedUtc: new Date().toISOString(),
        };
        const holds = [...readHolds(paths), hold];
        checkRuleLimits(holds, holds.filter(({ releasedUtc }) => !releasedUtc).length);
        writeHolds(paths, holds);
        logChange('hold.placed', hold.id);
        return { ...hold, matches: await countCovered(hold) };
      },
      'retention.releaseHold'({ id }) {
        const holds = readHolds(paths);
        const hold = holds.find((hold) => hold.id === id && !hold.releasedUtc);
        if (!hold)
          throw new HubError(
            'not_found',
            'No hold in force has that id. Run "smrthub retention hold list" to see them.',
          );
        hold.releasedUtc = new Date().toISOString();
        writeHolds(paths, holds);
        logChange('hold.released', id);
        return hold;
      },
      'retention.preview': (_, context) =>
        queue.run(async () => {
          const policies = readPolicies(paths);
          const { due } = await runScan(
            dependencies,
            { policies, holds: readHolds(paths), thorough: false },
            context,
          );
          const removable = due.filter(({ kept }) => !kept);
          writeEnforcement(paths, { previewed: policyHash(policies) });
          return {
            removable: removable.length,
            kept: due.length - removable.length,
            bytes: removable.reduce((sum, { bytes }) => sum + bytes, 0),
            saves: [...removable, ...due.filter(({ kept }) => kept)].slice(0, maxListed),
          };
        }),
      'retention.enforce'({ on }) {
        const hash = on ? policyHash(readPolicies(paths)) : undefined;
        if (on && readEnforcement(paths).previewed !== hash)
          throw new HubError(
            'invalid_input',
            'These policies have not been previewed. Run "smrthub retention preview" first.',
          );
        writeEnforcement(paths, on ? { enforced: hash } : { enforced: undefined, previewed: undefined });
        log.info(on ? 'enforcement.on' : 'enforcement.off');
        dependencies.recordsChanged();
        return status();
      },
      'retention.run': (_, context) =>
        queue.run(async () => {
          const policies = readPolicies(paths);
          if (!isEnforced(paths, policies))
            throw new HubError(
              'invalid_input',
              'Enforcement is off, so nothing was removed. Run "smrthub retention preview", then "smrthub retention enforce on".',
            );
          const { due } = await runScan(
            dependencies,
            { policies, holds: readHolds(paths), thorough: false },
            context,
          );
          const removal = await removeSaves(dependencies, due, policyHash(policies), { ...context, log });
          log.info('removal.completed', {
            removed: removal.removed.length,
            kept: removal.kept,
            failed: removal.failures.length,
          });
          return removal;
        }),
      'retention.verify': async (_, context) => ({
        path: evidence.verification,
        files: [evidence.verification, evidence.retentionHealth],
        ...(await verify(context)),
      }),
    },
  };
}
