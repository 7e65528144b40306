import type { Notice } from '#core/protocol/state.ts';

/**
 * Turns off, for every control of the window, the habits of browsers that act on a slip or keep what was
 * typed.
 */
export function guardInput(showNotice: (notice: Notice) => void): void {
  addEventListener('click', ignoreRepeat, true);
  addEventListener('keydown', ignoreRepeat, true);
  addEventListener('wheel', scrollInsteadOfCounting, { capture: true, passive: false });
  addEventListener('paste', (event) =>
    warnIfCut(event, event.clipboardData?.getData('text') ?? '', showNotice),
  );
  addEventListener('keypress', (event) => event.key.length === 1 && warnIfCut(event, event.key, showNotice));
  new MutationObserver(forbidRemembering).observe(document.body, { childList: true, subtree: true });
}

/**
 * The second click of a double click, or a held key, would press whatever the first press put in that place.
 * A button that is meant to be pressed in quick succession has `data-repeats`.
 */
function ignoreRepeat(event: MouseEvent | KeyboardEvent): void {
  const isRepeat = 'key' in event ? event.repeat && event.key === 'Enter' : event.detail > 1;
  if (!isRepeat || !(event.target as Element).closest?.('button:not([data-repeats])')) return;
  event.preventDefault();
  event.stopPropagation();
}

/** The wheel changes a number or a date that has the focus, when the user only means to scroll past it. */
function scrollInsteadOfCounting(event: WheelEvent): void {
  const field = event.target as Element;
  if (!field.matches?.('input:is([type=number], [type=date]):focus')) return;
  event.preventDefault();
  field.closest('.page')?.scrollBy(0, event.deltaY);
}

/** A browser drops what does not fit in a field, and does not say so. */
function warnIfCut({ target }: Event, added: string, showNotice: (notice: Notice) => void): void {
  if (!(target instanceof HTMLInputElement) || target.maxLength < 0) return;
  const replaced = (target.selectionEnd ?? 0) - (target.selectionStart ?? 0);
  if (target.value.length - replaced + added.length > target.maxLength)
    showNotice({
      level: 'warning',
      title: 'Not all of it fits',
      message: `The field holds ${target.maxLength} characters.`,
    });
}

/** Without this, a browser writes the fields' text to its session and autofill files, where forgetting cannot reach. */
function forbidRemembering(): void {
  for (const control of document.querySelectorAll(':is(form, input, textarea, select):not([autocomplete])'))
    control.setAttribute('autocomplete', 'off');
}
