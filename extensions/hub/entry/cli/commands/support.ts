import type { Command } from 'commander';
import { hasCode } from '#core/errors.ts';
import type { CallOptions } from '#core/protocol/client.ts';
import type { BundleResult, ExportResult } from '#core/protocol/methods/evidence.ts';
import type { Params } from '#core/protocol/methods.ts';
import { formatBytes, plural } from '#core/text/measures.ts';
import { withHub } from '../../connection.ts';
import type { Terminal } from '../../terminal.ts';
import { absolute, readPassword, withProgress } from '../long-call.ts';

type BundleFlags = Params<'support.bundle'> & { passwordFile?: string; maxSize?: string };

export function addSupportCommands(program: Command, terminal: Terminal): void {
  const printExport = (result: ExportResult): Promise<void> =>
    terminal.result(result, result.files.join('\n'));

  async function printBundle(result: BundleResult): Promise<void> {
    for (const error of result.errors) terminal.note(`smrthub: ${error}`);
    const redactions = Object.values(result.redactions).reduce((sum, count) => sum + count);
    if (!terminal.json)
      terminal.note(
        `${plural(result.totalFiles, 'file')}, ${formatBytes(result.bytes)}, ${plural(redactions, 'redaction')}.`,
      );
    await printExport(result);
  }

  /** Falls back to bundling without the hub, because logs matter most when the hub cannot open. */
  async function bundle(
    params: Params<'support.bundle'>,
    options: Required<CallOptions>,
  ): Promise<BundleResult> {
    let opened = false;
    try {
      return await withHub(terminal, (call) => {
        opened = true;
        return call('support.bundle', params, options);
      });
    } catch (error) {
      if ((opened && !hasCode(error, 'locked', 'wrong_passphrase')) || hasCode(error, 'busy')) throw error;
      return (await import('../../../features/compliance/bundles/without-hub.ts')).bundleWithoutHub(
        terminal.paths,
        terminal.flags,
        params,
        error,
        options,
      );
    }
  }

  addFilters(
    program.command('bundle').description('write a redacted, signed ZIP of logs and diagnostics for support'),
  )
    .option('--prefix <name>', 'the start of its name (default: smrthub-support)')
    .option('--categories <list>', 'of logs, diagnostics, system-info, config (default: all)')
    .option(
      '--redact <list>',
      'of pii, credentials, tokens, paths, host-info, net-info, or none (default: all)',
    )
    .option('--max-size <MiB>', 'leave out the oldest log lines to stay under this size')
    .option('--reports <list>', 'of support, legal, compliance, or none (default: all)')
    .option('--html-log', 'add the log viewer')
    .option('--raw-preview', 'DANGEROUS: add copies that are not redacted')
    .option('--no-deterministic', "keep the files' own times and order")
    .option('--no-sign', 'do not sign the manifest')
    .option('--certificate <file or thumbprint>', 'also sign it with a certificate')
    .option('--password-file <file>', 'encrypt with AES-256; - reads standard input')
    .action(async ({ passwordFile, maxSize, out, certificate, ...flags }: BundleFlags) => {
      const params = {
        ...flags,
        out: absolute(out),
        maxMegabytes: maxSize,
        certificate: /^[\da-f: ]{40,}$/i.test(certificate ?? '') ? certificate : absolute(certificate),
        password: await readPassword(terminal, passwordFile),
      };
      if (flags.rawPreview) terminal.note('smrthub: The folder raw-preview in this bundle is not redacted.');
      await withProgress(terminal, 'Bundling', (options) => bundle(params, options), printBundle);
    });

  addFilters(program.command('logs').description('write the logs of all components as one page with filters'))
    .option('--open', 'show it in the browser')
    .action(({ open, out, ...flags }: Params<'support.logs'> & { open?: true }) =>
      withProgress(
        terminal,
        'Reading',
        (options) =>
          withHub(
            terminal,
            (call) => call('support.logs', { ...flags, out: absolute(out), announce: open }, options),
            { needsDesktop: open },
          ),
        printExport,
      ),
    );

  program
    .command('compliance-report')
    .description(
      'write a signed bundle of storage and retention evidence, with its .sha256 and .compliance.json',
    )
    .option('--out <dir>', 'where to write it')
    .option('--prefix <name>', 'the start of its name (default: smrthub-compliance)')
    .option('--hours <n>', 'how far back its logs go (default: 168)')
    .action((flags: Params<'support.compliance'>) =>
      withProgress(
        terminal,
        'Reporting',
        (options) =>
          withHub(terminal, (call) =>
            call('support.compliance', { ...flags, out: absolute(flags.out) }, options),
          ),
        printBundle,
      ),
    );

  program
    .command('provenance')
    .description('write a signed account of where a save came from')
    .argument('<id>')
    .option('--out <dir>', 'where to write it')
    .action(async (id: string, { out }: { out?: string }) =>
      printExport(await withHub(terminal, (call) => call('support.provenance', { id, out: absolute(out) }))),
    );
}

function addFilters(command: Command): Command {
  return command
    .option('--out <dir>', 'where to write it')
    .option('--since <time>', 'the first moment, such as 2026-03-09 or 2026-03-09T14:05:00Z')
    .option('--until <time>', 'the last moment')
    .option('--hours <n>', 'the last hours, in place of --since and --until')
    .option('--days <n>', 'nothing older than this, whatever the window')
    .option('--severities <list>', 'of verbose, debug, info, warn, error, fatal (default: all)')
    .option('--modules <list>', 'components, such as hub,clipboard-monitor (default: all)');
}
