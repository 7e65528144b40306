import { Index, type JSX, Show } from 'solid-js';
import type { RetentionStatus } from '#core/protocol/methods/evidence.ts';
import { describeScope } from '#core/retention/rules.ts';
import { plural } from '#core/text/measures.ts';
import { ConfirmButton } from '../components/confirm-button.tsx';
import { QueryFallback } from '../components/empty.tsx';
import type { Hub } from '../connection/hub.ts';
import { createQuery } from '../connection/query.ts';
import { Enforcement } from './enforcement.tsx';
import { RuleForm } from './rule-form.tsx';
import { Task } from './task.tsx';

const localTime = (iso: string): string =>
  new Date(iso).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });

export function RetentionPage(props: { hub: Hub }): JSX.Element {
  const { hub } = props;
  // The hub pushes its state after every change to the rules, which is the signal to load them again.
  const status = createQuery(() => hub.state() && (() => hub.call('retention.status', {})));
  return (
    <Show
      when={status().value}
      fallback={<QueryFallback error={status().error} title="The rules cannot be read" />}
    >
      {(known) => (
        <>
          <Policies hub={hub} status={known()} />
          <Holds hub={hub} status={known()} />
          <h3>Evidence</h3>
          <Task
            label="Verification"
            hint={lastVerified(known())}
            button="Verify"
            run={async (options) => {
              const { errorCount, warningCount } = await hub.call('retention.verify', {}, options);
              return [`${plural(errorCount, 'error')}, ${plural(warningCount, 'warning')}.`];
            }}
          />
          <Task
            label="Retention evidence"
            hint="Policies, holds and tombstones, signed and not redacted."
            button="Export"
            run={async (options) => (await hub.call('retention.export', { announce: true }, options)).files}
          />
          <Task
            label="Compliance report"
            hint="Storage and retention over the last 7 days, for an auditor."
            button="Make"
            run={async (options) => (await hub.call('support.compliance', { announce: true }, options)).files}
          />
        </>
      )}
    </Show>
  );
}

function lastVerified({ health }: RetentionStatus): string {
  if (!health) return 'Not verified yet.';
  const results = {
    healthy: 'All was in order.',
    warning: 'There were warnings.',
    error: 'Some saves differed from their records.',
  };
  return `${new Date(health.lastRunUtc).toLocaleString()}. ${health.lastError ?? results[health.status]}`;
}

function Policies(props: { hub: Hub; status: RetentionStatus }): JSX.Element {
  const { hub } = props;
  return (
    <>
      <h3>Policies</h3>
      <Index each={props.status.policies} fallback={<p class="muted">None, so saves are kept for good.</p>}>
        {(policy) => (
          <Rule
            title={`Keep ${describeScope(policy())} for ${plural(policy().days, 'day')}`}
            hint={policy().name}
            button="Remove"
            end={() =>
              hub.call('retention.removePolicy', { id: policy().id }).catch(hub.notifyFailure('Not removed'))
            }
          />
        )}
      </Index>
      <RuleForm
        hub={hub}
        title="New policy"
        button="Add"
        add={({ days, ...scope }) =>
          hub.call('retention.addPolicy', { ...scope, days: Number(days) }).then(() => [])
        }
      >
        <label>
          Days to keep
          <input name="days" type="number" min="0" max="36500" required />
        </label>
      </RuleForm>
      <Show when={props.status.policies.length > 0}>
        <Enforcement hub={hub} status={props.status} />
      </Show>
    </>
  );
}

function Holds(props: { hub: Hub; status: RetentionStatus }): JSX.Element {
  const { hub } = props;
  return (
    <>
      <h3>Legal holds</h3>
      <Show when={props.status.waiting}>
        <p class="error-text">{props.status.waiting}</p>
      </Show>
      <Show when={props.status.problem}>
        <Task
          label="The holds cannot be trusted"
          hint={props.status.problem ?? ''}
          button="Restore"
          run={async () => [
            `${plural((await hub.call('retention.restoreHolds', {})).length, 'hold')} in the ledger.`,
          ]}
        />
      </Show>
      <Index
        each={props.status.holds.filter(({ releasedUtc }) => !releasedUtc)}
        fallback={
          <p class="muted">None. What is held is not removed, does not expire and cannot be forgotten.</p>
        }
      >
        {(hold) => (
          <Rule
            title={hold().name}
            hint={`Holds ${describeScope(hold(), localTime)}${hold().placedElsewhere ? ' in a shared space. It was placed on another machine' : ''}`}
            button="Release"
            end={() =>
              hub.call('retention.releaseHold', { id: hold().id }).catch(hub.notifyFailure('Not released'))
            }
          />
        )}
      </Index>
      <RuleForm
        hub={hub}
        title="New hold"
        button="Place"
        add={async ({ name = '', ...scope }) => {
          const { matches, warning } = await hub.call('retention.placeHold', { ...scope, name });
          if (warning) hub.showNotice({ level: 'warning', title: 'Check the hold', message: warning });
          return [`It covers ${plural(matches, 'entry', 'entries')} now.`];
        }}
      >
        <label>
          Name
          <input name="name" required maxLength={200} pattern=".*\S.*" />
        </label>
        <label>
          Reason
          <input name="reason" maxLength={1000} />
        </label>
        <label>
          Saved from
          <input name="from" type="date" />
        </label>
        <label>
          Saved until
          <input name="until" type="date" />
        </label>
        <p class="muted">
          The dates choose what was saved or copied between those days, in local time. The hold itself lasts
          until you release it.
        </p>
      </RuleForm>
    </>
  );
}

/** A policy or a hold in a list. Its button asks for confirmation, since ending a rule can let saves be removed. */
function Rule(props: { title: string; hint?: string; button: string; end(): unknown }): JSX.Element {
  return (
    <div class="field rule">
      <div>
        <span dir="auto">{props.title}</span>
        <p class="muted">{props.hint}</p>
      </div>
      <ConfirmButton
        label={props.button}
        question={`${props.button} it?`}
        subject={props.title}
        run={props.end}
      />
    </div>
  );
}
