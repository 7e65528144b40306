import type { Command } from 'commander';
import { HubError } from '#core/errors.ts';
import { parseLink } from '#core/links.ts';
import { createLogger } from '../../../base/logs/logger.ts';
import type { Terminal } from '../../terminal.ts';
import { runAction } from '../action.ts';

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
  return runAction(terminal, [
    'open-settings',
    ...Object.entries(link).map(([key, value]) => `--${key}=${value}`),
  ]);
}

export function addLinkCommands(program: Command, terminal: Terminal): void {
  program
    .command('open-link [link]')
    .description('open a smrthub:// link')
    .action((link?: string) => followLink(terminal, link));
}
