import { For, type JSX, Show } from 'solid-js';
import { describeVolume } from '#core/guard/snapshot.ts';
import type { Hub } from '../connection/hub.ts';
import { createQuery } from '../connection/query.ts';
import { Form } from '../settings/form.tsx';
import { Task } from './task.tsx';

export function StoragePage(props: { hub: Hub }): JSX.Element {
  const { hub } = props;
  // The hub pushes its state after every snapshot, which is the signal to load it again.
  const status = createQuery(() => hub.state() && (() => hub.call('guard.status', {})));
  const snapshot = (): NonNullable<ReturnType<typeof status>['value']>['snapshot'] | undefined =>
    status().value?.snapshot;
  const faults = (spaceId?: string): JSX.Element => (
    <For each={snapshot()?.issues.filter((issue) => issue.spaceId === spaceId)}>
      {({ message }) => <p class="error-text">{message}</p>}
    </For>
  );

  function summary(): string {
    const { signature, health } = status().value ?? {};
    if (status().error ?? health?.lastError) return status().error ?? health?.lastError ?? '';
    if (!signature) return 'Not checked yet.';
    return signature.verified
      ? `Checked and signed ${new Date(signature.issuedAtUtc ?? '').toLocaleString()}.`
      : `The last record is not valid. ${signature.error}`;
  }

  return (
    <>
      <Task
        label="Disks of your spaces"
        hint={summary()}
        button="Check now"
        run={() => hub.call('guard.snapshot', {}).then(() => [])}
      />
      <For each={snapshot()?.volumes}>
        {(volume) => (
          <section class="volume">
            <h3 class="truncated" dir="auto">
              {hub.state()?.spaces.find(({ id }) => id === volume.spaceId)?.name ?? 'A removed space'}
            </h3>
            {faults(volume.spaceId)}
            <dl>
              <For each={describeVolume(volume)}>
                {([label, words]) => (
                  <>
                    <dt class="muted">{label}</dt>
                    <dd>{words}</dd>
                  </>
                )}
              </For>
            </dl>
          </section>
        )}
      </For>
      {faults()}
      <Show when={snapshot()?.aclDriftCount}>
        <Task
          label="Changed permissions"
          hint="Accept them if you changed them on purpose."
          button="Accept"
          run={() => hub.call('guard.accept', {}).then(() => [])}
        />
      </Show>
      <Form hub={hub} page="storage" />
      <Task
        label="Signing secret"
        hint="Records signed with the old one stay valid."
        button="Rotate"
        run={async () => [
          `Records are now signed with secret ${(await hub.call('guard.rotate', {})).primary}.`,
        ]}
      />
      <Task
        label="Public key"
        hint="All that an auditor needs to check your bundles."
        button="Show"
        run={async () => [(await hub.call('guard.keys', {})).publicKey]}
      />
    </>
  );
}
