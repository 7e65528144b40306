import { arch, availableParallelism, freemem, release, totalmem } from 'node:os';
import { packageVersion } from '../../../base/installation.ts';

/** Describes the system for a bundle. It names single environment variables, because others may hold API keys. */
export function describeEnvironment(): Record<string, string | number | undefined> {
  return {
    appVersion: packageVersion(),
    nodeVersion: process.versions.node,
    platform: process.platform,
    osVersion: release(),
    architecture: arch(),
    desktop: process.env.XDG_CURRENT_DESKTOP,
    sessionType: process.env.XDG_SESSION_TYPE,
    processors: availableParallelism(),
    memoryBytes: totalmem(),
    freeMemoryBytes: freemem(),
    residentBytes: process.memoryUsage.rss(),
    uptimeSeconds: Math.round(process.uptime()),
  };
}
