import type { Command } from 'commander';
import { errorFields } from '../../../base/logs/logger.ts';
import { writeCrashRecord } from '../../../features/compliance/bundles/crash-record.ts';
import type { Terminal } from '../../terminal.ts';
import { addGuardCommands } from './guard.ts';
import { addRetentionCommands } from './retention.ts';
import { addSupportCommands } from './support.ts';
import { addVerifyCommand } from './verify.ts';

export function addEvidenceCommands(program: Command, terminal: Terminal): void {
  process.on('uncaughtExceptionMonitor', (error) =>
    writeCrashRecord(terminal.paths, 'cli', errorFields(error)),
  );
  for (const add of [addSupportCommands, addVerifyCommand, addGuardCommands, addRetentionCommands])
    add(program, terminal);
}
