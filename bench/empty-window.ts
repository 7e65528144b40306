import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../extensions/hub/base/installation.ts';
import { webViewEnv } from '../extensions/hub/platform/runtime/runtime.ts';
import config from '../neutralino.config.json' with { type: 'json' };
import { start } from '../tests/support/scope.ts';

// The light theme's selected row, which appears once the hub has answered the first search.
export const selectedColour = 'd9ebe9';

/** The baseline: a Neutralino app whose page changes colour once its empty extension has connected. */
export function emptyApp(instance, runtime, node = process.execPath) {
  const { title, width, height } = config.modes.window;
  const extension = instance.file(
    'empty/extension.mjs',
    `import { json } from 'node:stream/consumers';
     const { nlPort, nlExtensionId, nlConnectToken } = await json(process.stdin);
     new WebSocket(\`ws://127.0.0.1:\${nlPort}?extensionId=\${nlExtensionId}&connectToken=\${nlConnectToken}\`).onclose = () => process.exit();`,
  );
  instance.file(
    'empty/page/client.js',
    readFileSync(join(packageRoot, 'node_modules/@neutralinojs/lib/dist/neutralino.js')),
  );
  instance.file(
    'empty/page/index.html',
    `<body><script src="client.js"></script><script>
       Neutralino.events.on('extensionReady', () => { document.body.style.background = '#${selectedColour}'; });
       Neutralino.init();
     </script>`,
  );
  const { serverHeaders: _, ...shared } = config;
  const settings = {
    ...shared,
    documentRoot: '/page/',
    modes: { window: { title, width, height, center: true, injectGlobals: true, useSavedState: false } },
    extensions: [{ id: 'empty', command: `exec "${node}" "${extension}"` }],
  };
  instance.file('empty/neutralino.config.json', JSON.stringify(settings));
  const folder = join(instance.work, 'empty');
  const env = { ...instance.env, ...webViewEnv, XDG_DATA_HOME: folder, XDG_CACHE_HOME: folder };
  return () => start(runtime, [`--path=${folder}`, '--res-mode=directory'], { env });
}
