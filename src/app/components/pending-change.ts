// A change that the hub answers sooner than this shows no state in between.
const patienceMs = 400;

/**
 * Keeps a tick, a radio button or a list from showing a change that the hub has not made. While the hub is
 * slow to answer, the control shows as undecided. If the change fails, `revert` puts the hub's value back.
 */
export async function whilePending(
  control: HTMLElement,
  change: Promise<unknown>,
  revert: () => void,
): Promise<void> {
  function mark(isPending: boolean): void {
    control.setAttribute('aria-busy', String(isPending));
    if (control instanceof HTMLInputElement) control.indeterminate = isPending;
  }
  const timer = setTimeout(mark, patienceMs, true);
  try {
    await change;
  } catch (error) {
    revert();
    throw error;
  } finally {
    clearTimeout(timer);
    mark(false);
  }
}
