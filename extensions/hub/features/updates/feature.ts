import { spawn } from 'node:child_process';
import { HubError } from '#core/errors.ts';
import type { UpdateOutcome, UpdateStatus } from '#core/protocol/methods/updates.ts';
import type { Check, UpdateNews } from '#core/protocol/state.ts';
import type { Flags } from '#core/settings/layers.ts';
import { dayMs, hourMs } from '#core/text/time.ts';
import type { Feature, StateChanged } from '../../base/feature.ts';
import type { Handlers } from '../../base/handlers.ts';
import { entryPoint, packageVersion } from '../../base/installation.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Encryption } from '../encryption/feature.ts';
import { changeUpdateRecord, readUpdateRecord } from './folder.ts';
import { readNews } from './news.ts';
import type { RequestOptions, UpdateJob } from './request.ts';
import { findUpdateSource } from './source.ts';

interface Dependencies {
  settings: SettingsStore;
  flags: Flags;
  encryption: Pick<Encryption, 'keyUnlessInKeyring'>;
  stateChanged: StateChanged;
  exit(): void;
  resident: boolean;
}

export interface Updates extends Feature<Handlers<'update'>> {
  /** The most urgent news that the user has not dismissed. */
  news(): UpdateNews | null;
}

// The first check waits until the start is over, and the network is likely to be up.
const firstCheckMs = 60_000;

/** Downloads updates of a portable build, and tells the user. `entry/update` switches to them at the next start. */
export function startUpdates({
  settings,
  flags,
  encryption,
  stateChanged,
  exit,
  resident,
}: Dependencies): Updates {
  const found = findUpdateSource();
  const source = 'root' in found ? found : undefined;
  const mode = (): UpdateStatus['mode'] => settings.values()['updates.mode'];
  const allNews = (): UpdateNews[] => (source ? readNews(source, mode()) : []);
  const stopping = new AbortController();
  let background: AbortController | undefined;

  async function request(job: UpdateJob, options: RequestOptions): Promise<UpdateOutcome> {
    const { requestUpdate } = await import('./request.ts');
    const signal = AbortSignal.any([options.signal, stopping.signal]);
    return requestUpdate(settings, job, { ...options, signal }).finally(
      () => signal.aborted || stateChanged(),
    );
  }

  function downloadIfDue(): void {
    if (mode() !== 'automatic') return void background?.abort();
    if (!source || background) return;
    // The clock may have been set back.
    if (Math.abs(Date.now() - Date.parse(readUpdateRecord(source.root).checkedAt ?? '')) < dayMs) return;
    background = new AbortController();
    // A failure is in the record, which `doctor` and the window show.
    request('background', { agrees: () => false, signal: background.signal })
      .catch(() => {})
      .finally(() => {
        background = undefined;
      });
  }

  if (source && resident) {
    const timers = [
      setTimeout(downloadIfDue, firstCheckMs).unref(),
      setInterval(downloadIfDue, hourMs).unref(),
    ];
    const stopFollowing = settings.onChange(downloadIfDue);
    stopping.signal.addEventListener('abort', () => {
      for (const timer of timers) clearTimeout(timer);
      stopFollowing();
    });
  }

  function startAgain(): void {
    const args = Object.entries(flags).map(([key, value]) => `--set=${key}=${value}`);
    // The key is also the recovery key, which that variable takes.
    const env = { ...process.env, SMRTHUB_PASSPHRASE: encryption.keyUnlessInKeyring() };
    spawn(process.execPath, [entryPoint('update-switch'), '--then-start', ...args], {
      env,
      detached: true,
      stdio: 'ignore',
    });
  }

  return {
    news() {
      const { dismissed = [] } = source ? readUpdateRecord(source.root) : {};
      return allNews().find(({ title }) => !dismissed.includes(title)) ?? null;
    },
    checks(): Check[] {
      if (!source) return [];
      const rejected = allNews().find(({ kind }) => kind === 'rejected');
      const problem = rejected
        ? `${rejected.title}. ${rejected.detail}`
        : readUpdateRecord(source.root).problem;
      return problem && mode() !== 'off' ? [{ name: 'updates', status: 'warning', detail: problem }] : [];
    },
    stop: () => stopping.abort(),
    handlers: {
      'update.status'() {
        const known = { version: packageVersion(), mode: mode(), news: allNews() };
        if ('unavailable' in found) return { ...known, ...found };
        const { checkedAt, problem } = readUpdateRecord(found.root);
        return { ...known, host: new URL(found.url).host, checkedAt, problem };
      },
      'update.check': ({ agree }, { signal }) => request('check', { agrees: () => agree, signal }),
      'update.download': ({ agree }, { signal, progress }) =>
        request('download', { agrees: () => agree, signal, onProgress: progress }),
      'update.restart'() {
        if (!resident || !allNews().some(({ kind }) => kind === 'ready'))
          throw new HubError('not_found', 'No update is ready. Run "smrthub update" first.');
        // Any earlier, the new start would only bring this one's window forward.
        process.off('exit', startAgain).once('exit', startAgain);
        setImmediate(exit);
        return null;
      },
      'update.dismiss'() {
        if (source) changeUpdateRecord(source.root, { dismissed: allNews().map(({ title }) => title) });
        stateChanged();
        return null;
      },
    },
  };
}
