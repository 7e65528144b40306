import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { ownCommand } from '../../base/installation.ts';
import { outputOf } from '../../base/process/programs.ts';
import { quoteForShell } from '../../base/process/quoting.ts';
import type { Integration } from './integration.ts';

const identifier = 'app.smrthub';
const lsregister =
  '/System/Library/Frameworks/CoreServices.framework/Frameworks/LaunchServices.framework/Support/lsregister';

/**
 * Only an app bundle can appear in Launchpad or receive a link, so a small AppleScript applet runs the
 * command.
 */
export function appletScript(command: string[]): string {
  const quoted = `"${command.map(quoteForShell).join(' ').replace(/["\\]/g, '\\$&')}"`;
  return `on run
  do shell script ${quoted} & " >/dev/null 2>&1 &"
end run
on open location theLink
  do shell script ${quoted} & " open-link -- " & quoted form of theLink & " >/dev/null 2>&1 &"
end open location`;
}

/** The agent opens the bundle, so that macOS asks for permissions in SmrtHub's name. */
export function launchAgent(bundle: string): string {
  const path = bundle.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  return `<?xml version="1.0" encoding="UTF-8"?>
<plist version="1.0">
<dict>
  <key>Label</key><string>${identifier}</string>
  <key>ProgramArguments</key><array><string>/usr/bin/open</string><string>${path}</string></array>
  <key>RunAtLoad</key><true/>
</dict>
</plist>
`;
}

async function makeBundle(bundle: string): Promise<void> {
  rmSync(bundle, { recursive: true, force: true });
  mkdirSync(dirname(bundle), { recursive: true });
  await outputOf('osacompile', ['-o', bundle, '-e', appletScript(ownCommand())]);
  const plistValues = {
    CFBundleIdentifier: identifier,
    LSUIElement: true,
    CFBundleURLTypes: [{ CFBundleURLName: identifier, CFBundleURLSchemes: ['smrthub'] }],
  };
  for (const [key, value] of Object.entries(plistValues)) {
    const typed =
      typeof value === 'object'
        ? ['-json', JSON.stringify(value)]
        : [typeof value === 'string' ? '-string' : '-bool', String(value)];
    await outputOf('plutil', ['-replace', key, ...typed, join(bundle, 'Contents/Info.plist')]);
  }
  // Editing Info.plist has invalidated the signature that osacompile made.
  await outputOf('codesign', ['--force', '--sign', '-', bundle]);
}

export function macosIntegrations(): Integration[] {
  const bundle = join(homedir(), 'Applications/SmrtHub.app');
  const agent = join(homedir(), 'Library/LaunchAgents', `${identifier}.plist`);
  return [
    {
      name: 'login',
      path: agent,
      add() {
        mkdirSync(dirname(agent), { recursive: true });
        writeFileSync(agent, launchAgent(bundle));
      },
      remove: () => rmSync(agent, { force: true }),
    },
    {
      name: 'launcher',
      path: bundle,
      add: () => makeBundle(bundle),
      remove: () => rmSync(bundle, { recursive: true, force: true }),
    },
    {
      name: 'links',
      path: bundle,
      add: () => outputOf(lsregister, ['-f', bundle]),
      remove: () => existsSync(bundle) && outputOf(lsregister, ['-u', bundle]),
    },
  ];
}
