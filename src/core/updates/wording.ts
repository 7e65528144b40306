import type { UpdateOutcome } from '../protocol/methods/updates.ts';
import { formatBytes } from '../text/measures.ts';

export function describeOutcome({ status, version, latest, bytes = 0 }: UpdateOutcome): string {
  if (status === 'current') return `SmrtHub ${version} is the latest version.`;
  if (status === 'available') return `SmrtHub ${latest} is available (${formatBytes(bytes)}).`;
  return `SmrtHub ${latest} is ready, and will be used from the next start.`;
}

/** What the user agrees to, before the first request. */
export function describeAgreement(host: string): string {
  return `SmrtHub will ask ${host} for a newer version once a day, and download it. It sends nothing about you or your copies.`;
}
