import { createComputed, createSignal, For, type JSX, Show } from 'solid-js';
import type { ProviderTarget } from '#core/protocol/state.ts';
import type { ProfileView } from '#core/providers/profile.ts';
import { type VendorName, vendorNames, vendors } from '#core/providers/vendors.ts';
import { Icon } from '../components/icon.tsx';
import type { Hub } from '../connection/hub.ts';
import { ProfileForm } from './profile-form.tsx';
import { createProfiles } from './profiles.ts';
import './providers.css';

const failures: Record<NonNullable<ProviderTarget['failure']>, string> = {
  invalid_vendor: 'The link names no vendor.',
  vendor_not_found: 'This version has no such vendor.',
  profile_not_found: 'The vendor has no such profile.',
};

export function ProvidersPage(props: { hub: Hub; target?: ProviderTarget }): JSX.Element {
  const profiles = createProfiles(props.hub);
  // An undefined name selects the vendor's first profile, and null selects a new one.
  const [picked, pick] = createSignal<{ vendor?: VendorName; name?: string | null }>({});
  const [failure, setFailure] = createSignal<string>();
  // The form resets only when this key changes, so that saving a new profile keeps its test result visible.
  const [formKey, setFormKey] = createSignal({});

  function open(vendor?: VendorName, name?: string | null, failed?: ProviderTarget['failure']): void {
    pick({ vendor, name });
    setFailure(failed && failures[failed]);
    setFormKey({});
  }
  createComputed(() => {
    const { vendor, profile, failure: failed } = props.target ?? {};
    open(vendor, failed === 'profile_not_found' ? null : profile, failed);
  });

  const all = (): ProfileView[] => profiles.all() ?? [];
  const vendor = (): VendorName =>
    picked().vendor ?? all().find(({ id }) => id === profiles.chosen())?.vendor ?? 'openai';
  const own = (): ProfileView[] => all().filter((profile) => profile.vendor === vendor());
  const profile = (): ProfileView | undefined =>
    own().find(({ name }) => picked().name === undefined || name === picked().name);

  return (
    <>
      <Show when={profiles.error() ?? failure()}>
        {(problem) => (
          <p class="problem" role="alert">
            <Icon name="warning" />
            {problem()}
          </p>
        )}
      </Show>
      <Show when={profiles.all()}>
        <div class="provider">
          <p class="muted">
            Chat and cloud OCR use these profiles. Nothing else does, and nothing is sent unasked.
          </p>
          <label for="vendor">Vendor</label>
          <select id="vendor" onChange={({ currentTarget }) => open(currentTarget.value as VendorName)}>
            <For each={vendorNames}>
              {(name) => (
                <option value={name} selected={name === vendor()}>
                  {vendors[name].label}
                </option>
              )}
            </For>
          </select>
          <Show when={own().length > 0}>
            <label for="profile">Profile</label>
            <select
              id="profile"
              onChange={({ currentTarget }) => open(vendor(), currentTarget.value || null)}
            >
              <For each={own()}>
                {({ name }) => (
                  <option value={name} selected={name === profile()?.name}>
                    {name}
                  </option>
                )}
              </For>
              <option value="" selected={!profile()}>
                New profile…
              </option>
            </select>
          </Show>
        </div>
        <Show when={formKey()} keyed>
          {(_) => (
            <ProfileForm
              hub={props.hub}
              vendor={vendor()}
              profile={profile()}
              taken={own().map(({ name }) => name)}
              saved={(name) => {
                pick({ vendor: vendor(), name });
                setFailure(undefined);
              }}
              removed={() => open(vendor())}
            />
          )}
        </Show>
      </Show>
    </>
  );
}
