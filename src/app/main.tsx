import { render } from 'solid-js/web';
import { App } from './app.tsx';
import { connectHub } from './connection/hub.ts';
import { browserShell } from './shell/browser.ts';
import './theme.css';

const shell =
  'NL_PORT' in window ? (await import('./shell/neutralino.ts')).neutralinoShell() : browserShell();

render(() => {
  const hub = connectHub(shell);
  return <App hub={hub} />;
}, document.body);
