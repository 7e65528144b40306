// Builds the executable and its resources with "neu build".
import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { packageRoot } from '../../extensions/hub/base/installation.ts';
import config from '../../neutralino.config.json' with { type: 'json' };
import type { Target } from './targets.ts';

const app = ['$', '{NL_PATH}/app'].join('');

// Opened directly, the executable has no window and only runs the starter, which opens it again in window mode.
const portableConfig = {
  ...config,
  applicationName: 'SmrtHub',
  description: 'SmrtHub',
  defaultMode: 'cloud',
  modes: {
    ...config.modes,
    cloud: {
      nativeAllowList: ['app.exit'],
      extensions: [
        {
          id: 'app.smrthub.starter',
          command: `exec "${app}/node" "${app}/dist/starter.js"`,
          commandWindows: `"${app}/node.exe" "${app}/dist/starter.js"`,
        },
      ],
    },
  },
};

export function buildShell(
  target: Target,
  runtime: string | undefined,
  project: string,
  folder: string,
): void {
  for (const path of ['resources/window', 'resources/icons'])
    cpSync(join(packageRoot, path), join(project, path), { recursive: true });
  writeFileSync(join(project, 'neutralino.config.json'), JSON.stringify(portableConfig));
  mkdirSync(join(project, 'bin'));
  if (runtime) cpSync(runtime, join(project, 'bin', target.runtime), { dereference: true });
  const neu = fileURLToPath(import.meta.resolve('@neutralinojs/neu/bin/neu.js'));
  execFileSync(process.execPath, [neu, 'build'], { cwd: project, stdio: ['ignore', 'ignore', 'inherit'] });
  const built = join(project, 'dist', config.cli.binaryName);
  for (const name of readdirSync(built)) {
    cpSync(join(built, name), join(folder, name));
    if (name !== 'resources.neu') chmodSync(join(folder, name), 0o755);
  }
}
