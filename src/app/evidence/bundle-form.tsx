import { For, type JSX } from 'solid-js';
import type { DataClass } from '#core/redaction/patterns.ts';
import type { Category, ReportKind } from '#core/support/options.ts';
import { formatBytes, plural } from '#core/text/measures.ts';
import { keepDraft } from '../components/form-draft.ts';
import { createTaskRunner } from '../components/tasks.ts';
import type { Hub } from '../connection/hub.ts';
import { TaskStatus } from './task.tsx';

const categories: Record<Category, string> = {
  logs: 'Logs',
  diagnostics: 'Crash records',
  systemInfo: 'System and storage',
  config: 'Settings',
};
const classes: Record<DataClass, string> = {
  pii: 'Personal details',
  credentials: 'Passwords',
  tokens: 'Tokens',
  paths: 'File paths',
  hostInfo: 'Host names',
  netInfo: 'Network addresses',
};
const reports: Record<ReportKind, string> = { support: 'Support', legal: 'Legal', compliance: 'Compliance' };

export function BundleForm(props: { hub: Hub }): JSX.Element {
  const runner = createTaskRunner('Support bundle');
  let element!: HTMLFormElement;
  const sent = keepDraft(
    props.hub,
    () => element,
    () => 'The support bundle',
  );

  function submit(form: FormData): void {
    const text = (name: string): string | undefined => String(form.get(name)) || undefined;
    const list = (name: string): string => form.getAll(name).join() || 'none';
    const params = {
      hours: text('hours'),
      severities: text('severities'),
      categories: list('categories'),
      redact: list('redact'),
      reports: list('reports'),
      modules: text('modules'),
      maxMegabytes: text('maxMegabytes'),
      password: text('password'),
      htmlLog: form.has('htmlLog'),
      announce: true,
    };
    sent();
    runner.start(async (options) => {
      const { path, totalFiles, bytes, errors } = await props.hub.call('support.bundle', params, options);
      return [path, `${plural(totalFiles, 'file')}, ${formatBytes(bytes)}.`, ...errors];
    });
  }

  return (
    <form
      ref={element}
      class="evidence-form"
      onSubmit={(event) => {
        event.preventDefault();
        submit(new FormData(event.currentTarget));
      }}
    >
      <h3>Support bundle</h3>
      <p class="muted">
        A signed ZIP to send to whoever helps you. It never holds your copies, saves or keys.
      </p>
      <label>
        Time
        <select name="hours">
          <option value="1">The last hour</option>
          <option value="24" selected>
            The last 24 hours
          </option>
          <option value="168">The last 7 days</option>
          <option value="">Everything</option>
        </select>
      </label>
      <label>
        Log lines
        <select name="severities">
          <option value="">All</option>
          <option value="warn,error,fatal">Warnings and errors</option>
          <option value="error,fatal">Errors</option>
        </select>
      </label>
      <details>
        <summary>More options</summary>
        <div class="evidence-form">
          <Choices name="categories" legend="Include" choices={categories} />
          <Choices name="redact" legend="Take out" choices={classes} />
          <Choices name="reports" legend="Reports" choices={reports} />
          <label>
            Components
            <input name="modules" placeholder="All" spellcheck={false} />
          </label>
          <label>
            Largest size, in MiB
            <input name="maxMegabytes" type="number" min="0.1" max="4000" step="any" placeholder="No limit" />
          </label>
          <label>
            Password
            <input name="password" type="password" maxLength={128} autocomplete="off" placeholder="None" />
          </label>
          <label class="choice">
            <input name="htmlLog" type="checkbox" />
            Add the log viewer
          </label>
        </div>
      </details>
      <button type="submit" class="primary">
        Make a bundle
      </button>
      <TaskStatus runner={runner} />
    </form>
  );
}

function Choices(props: { name: string; legend: string; choices: Record<string, string> }): JSX.Element {
  return (
    <fieldset>
      <legend>{props.legend}</legend>
      <For each={Object.entries(props.choices)}>
        {([value, label]) => (
          <label class="choice">
            <input type="checkbox" name={props.name} value={value} checked />
            {label}
          </label>
        )}
      </For>
    </fieldset>
  );
}
