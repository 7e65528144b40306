import { createQueue } from '../../base/async/queue.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { Desktop, Popup } from '../../platform/desktop/desktop.ts';

/** Lends the window to quick paste. The page asks once its search box is ready for the keys that were held back. */
export function popupHandlers(desktop: Desktop): Pick<Handlers, 'window.popUp' | 'window.popDown'> {
  const queue = createQueue();
  let popup: Popup | undefined;
  return {
    'window.popUp': ({ again, ...wanted }) =>
      queue.run(async () => {
        try {
          if (again && popup) await popup.focus();
          else popup = await desktop.popUpWindow?.(wanted);
          if (!popup) await desktop.raiseWindow();
          return { placed: popup !== undefined };
        } finally {
          desktop.releaseKeyboard?.();
        }
      }),
    'window.popDown': () =>
      queue.run(async () => {
        const closing = popup;
        popup = undefined;
        await closing?.close();
        return { restored: closing !== undefined };
      }),
  };
}
