import { createComputed, createMemo, For, type JSX, on, Show } from 'solid-js';
import { createStore, reconcile } from 'solid-js/store';
import { baseName } from '#core/clips/clip.ts';
import { languageOffer } from '#core/documents/languages.ts';
import type { Job } from '#core/protocol/extraction.ts';
import { Icon } from '../components/icon.tsx';
import { type TaskRunner, tasksWithoutPage } from '../components/tasks.ts';
import type { Hub } from '../connection/hub.ts';
import './extraction.css';

export function Jobs(props: { hub: Hub }): JSX.Element {
  // Jobs are reconciled by id, so that a button is not replaced in the middle of a click.
  const [jobs, setJobs] = createStore<Job[]>([]);
  const { hub } = props;
  const all = (): Job[] => hub.state()?.jobs ?? [];
  const screen = createMemo(() => hub.surface()?.name);
  // A job that had ended before another screen was opened stays behind, on the first screen.
  const leftBehind = createMemo(
    on(screen, (name) =>
      name && name !== 'search'
        ? all()
            .filter(({ status }) => status !== 'running')
            .map(({ id }) => id)
        : [],
    ),
  );
  createComputed(() =>
    setJobs(
      reconcile(
        all()
          .filter(({ id }) => !leftBehind().includes(id))
          .toReversed(),
      ),
    ),
  );
  const copy = ({ id }: Job): unknown =>
    hub
      .call('extract.copy', { id })
      .then(
        () => hub.showNotice({ level: 'info', title: 'Copied', message: 'The result is on the clipboard.' }),
        hub.notifyFailure('Not copied'),
      );

  async function unlock(
    { id, problems, results, status }: Job,
    path: string,
    password: string,
  ): Promise<void> {
    // The new job takes the place of one that had nothing else to show.
    if (status !== 'running' && problems.length + results.length === 1)
      await hub.run('cancel-extraction', { id });
    await hub.run('extract-documents-structured', { path, password });
  }

  return (
    <Show when={jobs.length + tasksWithoutPage().length > 0}>
      <ul class="jobs" aria-label="Extraction jobs">
        <For each={tasksWithoutPage()}>
          {(task) => (
            <JobRow
              job={asJob(task)}
              view={() => {}}
              cancel={() => (task.progress() ? task.cancel() : task.dismiss())}
            />
          )}
        </For>
        <For each={jobs}>
          {(job) => (
            <JobRow
              job={job}
              copy={() => copy(job)}
              unlock={(file, password) => unlock(job, file, password)}
              addLanguage={(code) => props.hub.run('add-ocr-language', { code })}
              isAdding={jobs.some(
                (other) =>
                  other.addsLanguage !== undefined && other.addsLanguage === job.missingLanguage?.code,
              )}
              view={(result) => props.hub.showSurface({ name: 'result', ...result })}
              cancel={() => props.hub.run('cancel-extraction', { id: job.id })}
            />
          )}
        </For>
      </ul>
    </Show>
  );
}

function asJob({ title, progress, outcome }: TaskRunner): Job {
  const { done = 0, total = 0 } = progress() ?? {};
  const status = progress() ? 'running' : outcome()?.isFault ? 'failed' : 'done';
  return {
    id: title,
    title,
    status,
    done,
    total,
    detail: outcome()?.lines.join(' ') ?? '',
    results: [],
    problems: [],
  };
}

function JobRow(props: {
  job: Job;
  view(result: Job['results'][number]): void;
  cancel(): void;
  copy?(): void;
  unlock?(file: string, password: string): void;
  addLanguage?(code: string): void;
  /** Its missing language is being downloaded. */
  isAdding?: boolean;
}): JSX.Element {
  const isRunning = (): boolean => props.job.status === 'running';
  // A single file's failure is the job's, and is listed below.
  const isListed = (): boolean =>
    props.job.status === 'failed' && props.job.problems.length === 1 && props.job.total === 1;
  return (
    <li class="panel job" classList={{ failed: props.job.status === 'failed' }}>
      <p>
        <strong class="truncated" dir="auto">
          {props.job.title}
        </strong>
        <span>{isListed() ? 'Not read.' : props.job.detail}</span>
      </p>
      <Show
        when={isRunning()}
        fallback={
          <button type="button" aria-label={`Dismiss ${props.job.title}`} onClick={() => props.cancel()}>
            <Icon name="dismiss" />
          </button>
        }
      >
        <button type="button" onClick={() => props.cancel()}>
          Cancel
        </button>
        <progress aria-label={props.job.title} max={props.job.total || 1} value={props.job.done} />
      </Show>
      <Show when={props.job.missingLanguage}>
        {(language) => (
          <div class="offer">
            <span>{languageOffer(language())}</span>
            <button
              type="button"
              class="bordered"
              disabled={props.isAdding}
              onClick={() => props.addLanguage?.(language().code)}
            >
              Add {language().name}
            </button>
          </div>
        )}
      </Show>
      <Show when={props.job.uncertain?.length}>
        <ul class="uncertain-words" aria-label="Uncertain words">
          <For each={props.job.uncertain}>
            {(word) => (
              <li dir="auto">
                <mark class="uncertain">{word}</mark>
              </li>
            )}
          </For>
        </ul>
      </Show>
      <div class="results">
        <Show when={props.job.canCopy}>
          <button type="button" class="bordered" onClick={() => props.copy?.()}>
            Copy the result
          </button>
        </Show>
        <For each={props.job.results}>
          {(result) => (
            <button type="button" class="bordered" onClick={() => props.view(result)}>
              <span class="truncated">View {result.title}</span>
            </button>
          )}
        </For>
      </div>
      <Show when={props.job.problems.length > 0}>
        <details open>
          <summary>Failed and skipped files</summary>
          <ul>
            <For each={props.job.problems}>
              {({ file, kind, code, message }) => (
                <li class={kind} title={file}>
                  <b>{baseName(file)}</b> {kind}:{' '}
                  <Show
                    when={code === 'encrypted' && message.includes('password') && /\bPDF\b/.test(message)}
                    fallback={message}
                  >
                    {message.includes('wrong') ? 'The password is wrong.' : 'It is encrypted.'}
                    <PasswordBox file={file} unlock={(password) => props.unlock?.(file, password)} />
                  </Show>
                </li>
              )}
            </For>
          </ul>
        </details>
      </Show>
    </li>
  );
}

function PasswordBox(props: { file: string; unlock(password: string): void }): JSX.Element {
  let box!: HTMLInputElement;
  function submit(event: Event): void {
    event.preventDefault();
    props.unlock(box.value);
    box.value = '';
  }
  return (
    <form class="with-button" onSubmit={submit}>
      <input
        ref={box}
        type="password"
        required
        placeholder="Password"
        aria-label={`Password of ${baseName(props.file)}`}
      />
      <button type="submit" class="bordered">
        Read
      </button>
    </form>
  );
}
