import { onCleanup, onMount } from 'solid-js';
import type { Hub } from '../connection/hub.ts';

type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

/** The drafts of the forms that were left unfinished. They are in memory only. */
const drafts = new Map<string, Map<string, string | boolean>>();

const nameOf = (control: Control): string =>
  `${control.id || control.name} ${control.type === 'checkbox' ? control.value : ''}`;

/**
 * Keeps what is typed into a form that has a button of its own, if its page is left first, and says so. The
 * title must tell it from every other form. Returns the function to call once the form has been sent.
 */
export function keepDraft(hub: Hub, form: () => HTMLFormElement, title: () => string): () => void {
  let edits = new Map<string, string | boolean>();
  let name = title();
  const unfinished = (): string => `${name} is not finished`;

  onMount(() => {
    name = title();
    form().addEventListener('input', ({ target }) => {
      const control = target as HTMLInputElement;
      edits.set(nameOf(control), control.type === 'checkbox' ? control.checked : control.value);
    });
    for (const control of form().querySelectorAll<HTMLInputElement>('input, select, textarea')) {
      const kept = drafts.get(name)?.get(nameOf(control));
      if (kept === undefined) continue;
      if (typeof kept === 'boolean') control.checked = kept;
      else control.value = kept;
      for (const type of ['input', 'change']) control.dispatchEvent(new Event(type, { bubbles: true }));
      control.closest('details')?.setAttribute('open', '');
    }
    drafts.delete(name);
    if (hub.notice()?.title === unfinished()) hub.showNotice(undefined);
  });

  onCleanup(() => {
    if (![...edits.values()].some((value) => value !== '')) return;
    drafts.set(name, edits);
    hub.showNotice({
      level: 'warning',
      title: unfinished(),
      message: 'What you entered is kept on its page until this window closes.',
    });
  });

  return () => {
    edits = new Map();
    name = title();
  };
}
