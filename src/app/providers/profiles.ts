import { type Accessor, createMemo } from 'solid-js';
import { chooseProfile, type ProfileView } from '#core/providers/profile.ts';
import type { Hub } from '../connection/hub.ts';
import { createQuery } from '../connection/query.ts';

export interface Profiles {
  /** Undefined until the hub has answered. */
  all: Accessor<ProfileView[] | undefined>;
  error: Accessor<string | undefined>;
  /**
   * The id of the profile that chats use. Each question names it, so that it goes to the provider that is
   * shown.
   */
  chosen: Accessor<string | undefined>;
}

export function createProfiles(hub: Hub): Profiles {
  const listed = createQuery(() => {
    hub.chatRevision();
    // The state is pushed after every change to a setting.
    return (
      hub.state() &&
      hub.connection() === 'open' &&
      (() => Promise.all([hub.call('provider.list', {}), hub.call('config.get', { key: 'chat.profile' })]))
    );
  });
  const all = createMemo(() => listed().value?.[0], undefined, {
    equals: (a, b) => JSON.stringify(a) === JSON.stringify(b),
  });
  const chosen = createMemo(() => {
    try {
      return chooseProfile(all() ?? [], String(listed().value?.[1].value)).id;
    } catch {
      return undefined;
    }
  });
  return { all, error: () => listed().error, chosen };
}

/**
 * The options for a profile setting. They include the current value even if that profile no longer exists.
 */
export function profileChoices(
  hub: Hub,
  which: 'all' | 'vision',
  value: Accessor<string>,
): Accessor<Record<string, string>> {
  const { all } = createProfiles(hub);
  return createMemo(() => {
    const fit = (all() ?? []).filter(({ vision }) => vision || which === 'all');
    const choices = Object.fromEntries(fit.map(({ id, label }) => [id, label]));
    const first = fit.length > 0 ? `The first: ${chooseProfile(fit, '').label}` : 'None is set up';
    return { '': first, ...(value() && { [value()]: value() }), ...choices };
  });
}
