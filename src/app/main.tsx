import './styles/tokens.css';
import './styles/base.css';
import './components/components.css';
import { createEffect, createRoot, lazy, Show } from 'solid-js';
import { render } from 'solid-js/web';
import { App } from './app.tsx';
import { guardInput } from './components/input-guards.ts';
import { connectHub } from './connection/hub.ts';
import { followAppearance } from './frame/appearance.ts';
import { createFrame } from './frame/frame.ts';
import { createPreferences } from './frame/preferences.ts';
import { browserShell } from './shell/browser.ts';
import { neutralinoShell } from './shell/neutralino.ts';
import { loadRuntimeGlobals } from './shell/runtime-globals.ts';

const Locked = lazy(() => import('./encryption/locked.tsx'));

const connectWaitMs = 100;

const shell = (await loadRuntimeGlobals()) ? neutralinoShell() : browserShell();
const hub = connectHub(shell);

// The first layout blocks the page. With the connection open before it, the hub answers meanwhile.
await new Promise<void>((resolve) => {
  setTimeout(resolve, connectWaitMs);
  createRoot(() => createEffect(() => hub.connection() === 'connecting' || resolve()));
});

render(() => {
  followAppearance(hub);
  guardInput(hub.showNotice);
  const frame = createFrame(hub, shell, createPreferences());
  return (
    <Show when={!hub.state()?.locked} fallback={<Locked hub={hub} frame={frame} />}>
      <App hub={hub} frame={frame} />
    </Show>
  );
}, document.body);
