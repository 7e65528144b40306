import type { JSX } from 'solid-js';
import type { ProfileView } from '#core/providers/profile.ts';
import { Dialog } from '../components/dialog.tsx';
import type { Hub } from '../connection/hub.ts';

interface RemoveDialogProps {
  hub: Hub;
  profile: ProfileView;
  removed(): void;
  done(): void;
}

export function RemoveDialog({ hub, profile, removed, done }: RemoveDialogProps): JSX.Element {
  const run = (): unknown =>
    hub
      .call('provider.remove', { profile: profile.id })
      .catch(hub.notifyFailure('Not wholly removed'))
      .then(removed);
  return (
    <Dialog
      title={`Remove ${profile.label}?`}
      action={{ label: 'Remove', class: 'dangerous', run }}
      done={done}
    >
      <p class="muted">Its key is erased from the keyring too.</p>
    </Dialog>
  );
}
