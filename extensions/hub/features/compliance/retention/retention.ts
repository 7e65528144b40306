import { randomBytes } from 'node:crypto';
import { HubError } from '#core/errors.ts';
import type { RetentionStatus } from '#core/protocol/methods/evidence.ts';
import type { DueSave, Verification } from '#core/retention/records.ts';
import { plainSource } from '#core/retention/rules.ts';
import type { Provenance } from '#core/support/provenance.ts';
import { createQueue } from '../../../base/async/queue.ts';
import { sha256 } from '../../../base/digest.ts';
import { readRecord } from '../../../base/fs/records.ts';
import type { CallContext, Handlers } from '../../../base/handlers.ts';
import { knownHolds, plainHold } from '../../../store/archive/hold-ledger.ts';
import {
  isEnforced,
  policyHash,
  readEnforcement,
  readPolicies,
  writeEnforcement,
  writePolicies,
} from '../../../store/holds/rule-files.ts';
import { recordsProblem } from '../../../store/holds/space-holds.ts';
import { holdHandlers } from './holds.ts';
import { runJob } from './jobs.ts';
import { removeSaves, resumeRemoval } from './removal.ts';
import { checkRuleLimits, spaceNamed } from './rule-checks.ts';
import type { ScanRequest, ScanResult } from './scan.ts';
import { runScan, runVerifier, type VerifierDependencies } from './verifier.ts';

const maxListed = 1000;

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

  function status(): RetentionStatus {
    const { holds, problem } = knownHolds(paths, archive.database);
    return {
      policies: readPolicies(paths),
      holds: holds.map((hold) => ({ ...plainHold(hold), placedElsewhere: hold.writer ? true : undefined })),
      problem,
      waiting: recordsProblem(paths),
      enforced: isEnforced(paths),
      health: readRecord(evidence.retentionHealth) ?? null,
    };
  }

  function logChange(event: string, id: string): void {
    log.info(event, { id });
    dependencies.recordsChanged();
  }

  return {
    verify,
    scan: (request, context) => queue.run(() => runScan(dependencies, request, context)),
    provenance: (id, context) =>
      queue.run(() => runJob('provenance', { id }, { ...context, key: dependencies.archive.database.key() })),
    resumeRemoval: () => queue.run(() => resumeRemoval(dependencies)),
    handlers: {
      ...holdHandlers(dependencies),
      'retention.status': status,
      'retention.addPolicy'(wanted) {
        const policy = {
          id: newId(),
          ...wanted,
          space: spaceNamed(dependencies, wanted.space),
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
      'retention.preview': (_, context) =>
        queue.run(async () => {
          const policies = readPolicies(paths);
          const { due } = await runScan(dependencies, { policies, thorough: false }, context);
          const removable = due.filter(({ kept }) => !kept);
          writeEnforcement(paths, { previewed: policyHash(policies) });
          return {
            id: previewId(due),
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
      'retention.run': ({ preview }, context) =>
        queue.run(async () => {
          const policies = readPolicies(paths);
          const { problem } = knownHolds(paths, archive.database);
          if (problem) throw new HubError('invalid_setting', problem);
          if (!isEnforced(paths, policies))
            throw new HubError(
              'invalid_input',
              'Enforcement is off, so nothing was removed. Run "smrthub retention preview", then "smrthub retention enforce on".',
            );
          const { due } = await runScan(dependencies, { policies, thorough: false }, context);
          if (preview !== undefined && preview !== previewId(due))
            throw new HubError(
              'busy',
              'Other saves are due than the preview listed, so nothing was removed. Preview again.',
            );
          const removal = await removeSaves(dependencies, due, policyHash(policies), { ...context, log });
          log.info('removal.completed', {
            removed: removal.removed.length,
            kept: removal.kept,
            failed: removal.failures.length,
          });
          return { ...removal, problem: recordsProblem(paths) };
        }),
      'retention.verify': async (_, context) => ({
        path: evidence.verification,
        files: [evidence.verification, evidence.retentionHealth],
        ...(await verify(context)),
      }),
    },
  };
}

function previewId(due: DueSave[]): string {
  const removable = due.filter(({ kept }) => !kept).map(({ id }) => id);
  return sha256(removable.sort().join()).slice(0, 12);
}
