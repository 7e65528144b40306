import { existsSync, statSync } from 'node:fs';
import { evidenceMethods } from '#core/protocol/methods/evidence.ts';
import { createQueue } from '../../base/async/queue.ts';
import { placesOf } from '../../base/evidence-paths.ts';
import type { Feature, Parts } from '../../base/feature.ts';
import type { CallContext, Handlers } from '../../base/handlers.ts';
import { watchClock } from '../../store/archive/clock.ts';
import type { Desk } from './bundles/destination.ts';
import { createChecks } from './checks.ts';
import { repeat } from './schedule.ts';

type EvidenceHandlers = Handlers<'support' | 'guard' | 'retention'>;

// Soon enough to warn of a full disk, and late enough to stay out of the start's way.
const firstSnapshotMs = 5000;
const firstVerificationMs = 60_000;

/** Bundles, Storage Guard and retention. Their code is loaded when one of them is first needed. */
export function startEvidence(parts: Parts): Feature<EvidenceHandlers> {
  const { settings, endpoint, resident } = parts;
  const places = placesOf(parts.paths);
  const checks = createChecks(parts, places);
  const clock = watchClock(parts.archive.database);
  const stopping = new AbortController();
  const running = new Set<Promise<unknown>>();
  const desk: Desk = {
    ...parts,
    places,
    probing: createQueue(),
    examining: createQueue(),
    recordsChanged(fault) {
      checks.forget(fault);
      parts.stateChanged();
    },
  };

  async function handle(name: keyof EvidenceHandlers, params: never, context: CallContext): Promise<unknown> {
    const handlers: Partial<EvidenceHandlers> = name.startsWith('guard.')
      ? (await import('./guard/guard.ts')).guardHandlers(desk)
      : name.startsWith('retention.')
        ? (await import('./retention/retention.ts')).retentionHandlers(desk)
        : (await import('./bundles/handlers.ts')).supportHandlers(desk);
    return handlers[name]?.(params, {
      ...context,
      signal: AbortSignal.any([context.signal, stopping.signal]),
    });
  }

  function track<Value>(work: Promise<Value>): Promise<Value> {
    running.add(work);
    return work.finally(() => running.delete(work));
  }

  const handlers = Object.fromEntries(
    Object.keys(evidenceMethods).map((name) => [
      name,
      (params: never, context: CallContext) => track(handle(name as keyof EvidenceHandlers, params, context)),
    ]),
  ) as unknown as EvidenceHandlers;

  // The dispatcher logs a failure, and the checks show it.
  const call = (method: keyof EvidenceHandlers): Promise<unknown> =>
    endpoint.dispatch(method, {}).catch(() => {});
  const stops = resident
    ? [
        repeat(
          settings,
          'guard.enabled',
          'guard.intervalSeconds',
          { firstMs: firstSnapshotMs, lastAt: 0 },
          () => call('guard.snapshot'),
        ),
        repeat(
          settings,
          'retention.verifierEnabled',
          'retention.intervalSeconds',
          {
            firstMs: firstVerificationMs,
            lastAt: existsSync(places.retentionHealth) ? statSync(places.retentionHealth).mtimeMs : 0,
          },
          async () => {
            // A clock that has leapt ahead would make every save due.
            if (checks.isEnforced() && clock.believed() !== undefined) await call('retention.run');
            await call('retention.verify');
          },
        ),
      ]
    : [];

  // A removal that a crash interrupted is finished before anything else of retention's happens.
  if (existsSync(places.journal))
    track(desk.examining.run(async () => (await import('./retention/removal.ts')).resumeRemoval(desk))).catch(
      () => {},
    );

  return {
    handlers,
    checks: checks.list,
    async stop() {
      for (const stop of stops) stop();
      stopping.abort();
      await Promise.allSettled(running);
    },
  };
}
