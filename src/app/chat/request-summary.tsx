import { createSignal, type JSX, Match, Show, Switch } from 'solid-js';
import { maxQuestionLength } from '#core/chat/chat.ts';
import type { Params } from '#core/protocol/methods.ts';
import { recipientOf } from '#core/providers/profile.ts';
import { Icon } from '../components/icon.tsx';
import { Menu, type MenuItem } from '../components/menu.tsx';
import type { Hub } from '../connection/hub.ts';
import { createQuery } from '../connection/query.ts';
import type { Profiles } from '../providers/profiles.ts';
import { RequestDialog } from './request-dialog.tsx';

interface RequestSummaryProps {
  hub: Hub;
  profiles: Profiles;
  request: Params<'chat.preview'>;
  isTooLong: boolean;
}

const debounceMs = 120;

/** The summary under the question box: who will receive the question, and what is sent with it. */
export function RequestSummary(props: RequestSummaryProps): JSX.Element {
  const { hub, profiles } = props;
  const [isDialogOpen, setDialogOpen] = createSignal(false);
  // The previous preview stays visible while the next loads, unless it is for another chat or provider.
  const subject = (): string => `${props.request.sessionId} ${profiles.chosen()}`;
  const preview = createQuery(() => {
    const params = props.request;
    hub.chatRevision();
    const about = subject();
    if (!params.profile || props.isTooLong) return undefined;
    return async () => ({ about, ...(await hub.call('chat.preview', params)) });
  }, debounceMs);
  const recipient = (): string => {
    const profile = profiles.all()?.find(({ id }) => id === profiles.chosen());
    return profile ? recipientOf(profile) : 'Choose a provider';
  };
  const problem = (): string | undefined =>
    props.isTooLong
      ? `A question takes up to ${maxQuestionLength} characters.`
      : (profiles.error() ?? preview().error);
  const toSettings = (): void => hub.showSurface({ name: 'settings', page: 'providers' });
  const choices = (): MenuItem[] => [
    ...(profiles.all() ?? []).map(({ id, label, model }) => ({
      label: `${label}, ${model || 'no model'}`,
      checked: id === profiles.chosen(),
      run: () =>
        hub.call('config.set', { key: 'chat.profile', value: id }).catch(hub.notifyFailure('Not changed')),
    })),
    { label: 'Cloud providers…', icon: 'cloud', run: toSettings },
  ];

  return (
    <>
      <div id="sending" class="sending muted">
        <Show
          when={profiles.all()?.length !== 0}
          fallback={
            <p>
              No provider is set up, so nothing can be sent.{' '}
              <button type="button" class="link" onClick={toSettings}>
                Set one up
              </button>
            </p>
          }
        >
          <Menu label={`To: ${recipient()}`} items={choices()}>
            <span class="truncated">To: {recipient()}</span>
            <Icon name="down" />
          </Menu>
          <p>
            <Switch>
              <Match when={problem()}>
                <span class="error-text">{problem()}</span>
              </Match>
              <Match when={preview().value?.about === subject()}>
                Sends {preview().value?.summary}.{' '}
                <button type="button" class="link" onClick={() => setDialogOpen(true)}>
                  Show it all
                </button>
              </Match>
            </Switch>
          </p>
        </Show>
      </div>
      <Show when={isDialogOpen()}>
        <RequestDialog hub={hub} request={props.request} done={() => setDialogOpen(false)} />
      </Show>
    </>
  );
}
