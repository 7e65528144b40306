import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { HubError } from '#core/errors.ts';
import { parseLink } from '#core/links.ts';
import { createLogger } from '../logs/logger.ts';
import { entryPoint, resourcePath } from '../system/installation.ts';
import { outputOf } from '../system/programs.ts';
import { runAction } from './action.ts';
import type { Terminal } from './terminal.ts';

export function followLink(terminal: Terminal, raw: string | undefined): Promise<void> {
  const log = createLogger(terminal.paths, 'hub-window');
  const link = parseLink(raw);
  if ('failure' in link) {
    log.warn('hubwindow.deeplink.settings.parse.failed', { failure: link.failure, uriPresent: Boolean(raw) });
    throw new HubError(
      'invalid_input',
      `The link cannot be followed (${link.failure}). Write it as smrthub://settings?page=hotkeys.`,
    );
  }
  log.info('hubwindow.deeplink.settings.parsed');
  return runAction(terminal, ['open-settings', `--page=${link.page}`]);
}

export function addLinkCommands(program: Command, terminal: Terminal): void {
  program
    .command('open-link [link]')
    .description('open a smrthub:// link')
    .action((link?: string) => followLink(terminal, link));

  program
    .command('register')
    .description("add SmrtHub to the desktop's menu, and have it open smrthub:// links")
    .option('--remove', 'take it out again')
    .action(async ({ remove }: { remove?: boolean }) => {
      const data = process.env.XDG_DATA_HOME || join(homedir(), '.local', 'share');
      const path = join(data, 'applications', 'smrthub.desktop');
      if (remove) rmSync(path, { force: true });
      else {
        mkdirSync(dirname(path), { recursive: true });
        writeFileSync(path, desktopEntry());
        await outputOf('xdg-mime', ['default', 'smrthub.desktop', 'x-scheme-handler/smrthub']).catch(
          (cause: unknown) => {
            throw new HubError('no_desktop', 'xdg-mime failed. Install the xdg-utils package.', { cause });
          },
        );
      }
      await terminal.result({ path, registered: !remove }, path);
    });
}

function desktopEntry(): string {
  // xdg-open's own parser does not know quotes, so they are used only where needed.
  const quoted = (word: string): string =>
    /^[\w./@+-]+$/.test(word)
      ? word
      : `"${word
          .replace(/["`$\\]/g, '\\$&')
          .replaceAll('\\', '\\\\')
          .replaceAll('%', '%%')}"`;
  return `[Desktop Entry]
Type=Application
Name=SmrtHub
Comment=File what you copy, and find it again
Exec=${[process.execPath, entryPoint('cli')].map(quoted).join(' ')} %u
Icon=${resourcePath('icons/app.png')}
Categories=Utility;
MimeType=x-scheme-handler/smrthub;
StartupWMClass=smrthub
`;
}
