import { createEffect, createMemo, createSignal, For, type JSX, on, Show } from 'solid-js';
import type { RetentionStatus } from '#core/protocol/methods/evidence.ts';
import { keepReasons, type Preview } from '#core/retention/records.ts';
import { formatBytes, plural } from '#core/text/measures.ts';
import { Scroller } from '../components/scroller.tsx';
import { createTaskRunner } from '../components/tasks.ts';
import type { Hub } from '../connection/hub.ts';
import { TaskStatus } from './task.tsx';

/** The button that turns enforcement on appears only under a preview of what would be removed. */
export function Enforcement(props: { hub: Hub; status: RetentionStatus }): JSX.Element {
  const { call } = props.hub;
  const runner = createTaskRunner('Retention');
  const [preview, setPreview] = createSignal<Preview>();
  const rules = createMemo(() => JSON.stringify([props.status.policies, props.status.holds]));
  createEffect(
    on(rules, () => {
      setPreview(undefined);
      runner.dismiss();
    }),
  );

  const look = (): void =>
    runner.start(async (options) => {
      const found = setPreview(await call('retention.preview', {}, options));
      return [`${plural(found.removable, 'save')} (${formatBytes(found.bytes)}) would go to the trash.`];
    });
  const enforce = (shown: Preview): void =>
    runner.start(async (options) => {
      const wasOn = props.status.enforced;
      await call('retention.enforce', { on: true });
      setPreview(undefined);
      const { removed, failures } = await call('retention.run', { preview: shown.id }, options).catch(
        async (error: unknown) => {
          // Left on, enforcement would later remove what the user has not agreed to.
          if (!wasOn) await call('retention.enforce', { on: false });
          throw error;
        },
      );
      return [
        `Moved ${plural(removed.length, 'save')} to the trash.`,
        ...new Set(failures.map(({ message }) => message)),
      ];
    });

  return (
    <div class="field">
      <div>
        Enforcement is {props.status.enforced ? 'on' : 'off'}
        <p class="muted">
          {props.status.enforced ? 'Saves past their time go to the trash.' : 'No saved file is removed.'}
        </p>
      </div>
      <button type="button" class="bordered" onClick={look}>
        Preview
      </button>
      <Show when={props.status.enforced}>
        <button
          type="button"
          class="bordered"
          onClick={() => call('retention.enforce', { on: false }).catch(props.hub.notifyFailure('Still on'))}
        >
          Turn off
        </button>
      </Show>
      <TaskStatus runner={runner} />
      <Show when={preview()}>
        {(found) => (
          <div class="due wide">
            <Show when={found().saves.length > 0}>
              <Scroller label="Saves past their time" class="log">
                <For each={found().saves}>
                  {({ title, savedUtc, kept, files }) => (
                    <p title={files.join('\n')}>
                      <span dir="auto">{title}</span>{' '}
                      <span class="muted">
                        {new Date(savedUtc).toLocaleDateString()},{' '}
                        {kept ? `stays: ${keepReasons[kept]}` : 'goes'}
                      </span>
                    </p>
                  )}
                </For>
              </Scroller>
            </Show>
            <button type="button" class="dangerous" onClick={() => enforce(found())}>
              {props.status.enforced ? 'Remove now' : 'Turn on and remove'}
            </button>
          </div>
        )}
      </Show>
    </div>
  );
}
