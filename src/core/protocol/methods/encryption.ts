import { z } from 'zod';
import { method } from './method.ts';

export interface EncryptionStatus {
  /** `encrypting` and `decrypting` mean that a switch is under way, or was cut short. */
  state: 'off' | 'encrypting' | 'on' | 'decrypting';
  locked: boolean;
  /** What gives the key. With null and encryption on, only the recovery key does. */
  keyFrom: 'keyring' | 'passphrase' | null;
  /** True until the recovery key has been asked for. */
  hasUnseenRecoveryKey: boolean;
}

export interface SwitchReport extends EncryptionStatus {
  /** Damaged or unreadable files that stay as they were. */
  unchanged: string[];
}

export const passphrase = z.string().min(1).max(1024);

export const encryptionMethods = {
  'encryption.status': method(
    'Whether stored content is encrypted, and what gives the key.',
    {},
  ).returns<EncryptionStatus>(),
  'encryption.enable': method(
    "Encrypts all stored content. Without `passphrase`, a new key goes to the system's keyring.",
    {
      passphrase: passphrase.optional(),
    },
  ).returns<SwitchReport>(),
  'encryption.disable': method(
    'Decrypts all stored content, and deletes the key.',
    {},
  ).returns<SwitchReport>(),
  'encryption.takeRecoveryKey': method('The recovery key, the first time that it is asked for.', {}).returns<{
    recoveryKey: string | null;
  }>(),
  'encryption.protect': method(
    "Wraps the key with a new passphrase, or without one, moves it to the system's keyring.",
    {
      passphrase: passphrase.optional(),
    },
  ).returns<EncryptionStatus>(),
  'encryption.unlock': method(
    'Unlocks the hub with the passphrase or the recovery key, or without either, the keyring.',
    {
      passphrase: passphrase.optional(),
    },
  ).returns<EncryptionStatus>(),
};
