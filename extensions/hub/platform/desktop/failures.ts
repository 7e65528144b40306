import { HubError } from '#core/errors.ts';

export function superseded(): HubError {
  return new HubError(
    'cancelled',
    'The app that copied this let go of it before it could be read. Copy it again.',
  );
}

export function timedOut(): HubError {
  return new HubError(
    'clipboard_timeout',
    'The app that copied this did not hand it over in time. Copy it again.',
  );
}

export function tooLarge(): HubError {
  return new HubError('too_large', 'The copy is larger than the limit.');
}

export function notPasted(cause: string): HubError {
  return new HubError('no_desktop', `${cause} The entry is on the clipboard: paste it yourself.`);
}

export function noWindowToPasteInto(wanted: string | undefined): HubError {
  return notPasted(wanted ? 'The other window has closed.' : 'No other window has been in use.');
}
