import { join } from 'node:path';

/** The files of Storage Guard, retention and support bundles. */
export interface EvidencePaths {
  logs: string;
  config: string;
  diagnostics: string;
  /** The folder of Storage Guard's signed records. Retention's records are in a subfolder. */
  systemInfo: string;
  secrets: string;
  signingKey: string;
  certificates: string;
  policies: string;
  holds: string;
  enforcement: string;
  journal: string;
  tombstones: string;
  snapshot: string;
  guardHealth: string;
  /** The file with Storage Guard's past readings of free space, and the expected permissions. */
  guardMemory: string;
  verification: string;
  retentionHealth: string;
  providerLogs: string;
}

/** The base folders of the evidence files. */
type Roots = Record<'config' | 'logs' | 'diagnostics' | 'systemInfo' | 'data', string>;

export function evidencePaths({ config, logs, diagnostics, systemInfo, data }: Roots): EvidencePaths {
  return {
    logs,
    config,
    diagnostics,
    systemInfo,
    secrets: join(config, 'storage-guard', 'storage-guard-secret.json'),
    signingKey: join(config, 'storage-guard', 'signing-key.pem'),
    certificates: join(config, 'storage-guard', 'certificates'),
    policies: join(config, 'retention', 'retention-policy.json'),
    holds: join(config, 'retention', 'legal-holds.json'),
    enforcement: join(config, 'retention', 'enforcement.json'),
    journal: join(data, 'retention-journal.json'),
    tombstones: join(systemInfo, 'retention', 'tombstones.ndjson'),
    snapshot: join(systemInfo, 'storage-guard.json'),
    guardHealth: join(systemInfo, 'storage-guard-health.json'),
    guardMemory: join(systemInfo, 'storage-guard-memory.json'),
    verification: join(systemInfo, 'retention', 'retention-verification.json'),
    retentionHealth: join(systemInfo, 'retention', 'retention-health.json'),
    providerLogs: join(systemInfo, 'retention', 'providers'),
  };
}

export function signatureBeside(record: string): string {
  return record.replace(/\.json$/, '.sig');
}
