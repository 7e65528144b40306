import { HubError, hasCode } from '#core/errors.ts';
import type { Progress } from '#core/protocol/envelope.ts';
import type { UpdateOutcome } from '#core/protocol/methods/updates.ts';
import { describeAgreement } from '#core/updates/wording.ts';
import { toHubError } from '../../base/failure.ts';
import { runInProcess } from '../../base/process/job-process.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import { changeUpdateRecord, type UpdateRecord } from './folder.ts';
import { findUpdateSource, type UpdateSource } from './source.ts';

/** `background` downloads too, but not a version that has already failed to come up. */
export type UpdateJob = 'check' | 'download' | 'background';

export interface RequestOptions {
  /** Called only if the user has never agreed. It is given what they would agree to. */
  agrees(terms: string): boolean | Promise<boolean>;
  signal: AbortSignal;
  onProgress?(progress: Progress): void;
}

/** The only way to the update server. It refuses where updates are unavailable, off, or not agreed to. */
export async function requestUpdate(
  settings: SettingsStore,
  job: UpdateJob,
  { agrees, signal, onProgress }: RequestOptions,
): Promise<UpdateOutcome> {
  const source = findUpdateSource();
  if ('unavailable' in source) throw new HubError('unsupported', source.unavailable);
  const mode = settings.values()['updates.mode'];
  if (mode === 'off')
    throw new HubError(
      'invalid_setting',
      'Updates are turned off, by the setting updates.mode or the variable SMRTHUB_UPDATES_MODE.',
    );
  if (mode === 'ask') {
    const terms = describeAgreement(new URL(source.url).host);
    if (!(await agrees(terms)))
      throw new HubError(
        'permission_denied',
        `Updates have not been agreed to. ${terms} To agree, run "smrthub update --yes".`,
      );
    await settings.set('updates.mode', 'automatic');
  }
  const checkedAt = new Date().toISOString();
  try {
    const outcome = await runInProcess<UpdateOutcome, Progress>(
      'update-worker',
      { name: job, input: source },
      {
        signal,
        onUpdate: onProgress,
        // Without these, Node ignores HTTPS_PROXY and the certificates that an employer has installed.
        env: { NODE_USE_ENV_PROXY: '1', NODE_USE_SYSTEM_CA: '1', ...process.env },
        crashed: {
          code: 'io_failed',
          message: 'The update was interrupted, and nothing was changed. Try again.',
        },
      },
    );
    note(source, { checkedAt, problem: undefined });
    return outcome;
  } catch (error) {
    // A server that was not reached has not been asked, so the next background check need not wait a day.
    const asked = hasCode(error, 'disconnected') ? {} : { checkedAt };
    if (!signal.aborted) note(source, { ...asked, problem: toHubError(error).message });
    throw error;
  }
}

function note({ root }: UpdateSource, change: UpdateRecord): void {
  try {
    changeUpdateRecord(root, change);
  } catch {
    // On a full disk, the caller still learns the outcome.
  }
}
