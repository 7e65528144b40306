import { createPublicKey, type KeyObject } from 'node:crypto';
import type { Command } from 'commander';
import { HubError } from '#core/errors.ts';
import { describeGaps } from '#core/retention/records.ts';
import { plural } from '#core/text/measures.ts';
import { withHub } from '../../connection.ts';
import type { Terminal } from '../../terminal.ts';
import { resolveInput } from '../inputs.ts';
import { readPassword, readSmallText, withProgress } from '../long-call.ts';

interface Flags {
  strict?: true;
  key?: string;
  passwordFile?: string;
}

const remedies: [difference: RegExp, remedy: string][] = [
  [
    /\(save \w+\)\.$|^The line for |^A line that |no save lists it\.$/,
    'If you moved, edited or deleted a file on purpose, run "smrthub reindex".',
  ],
  [/^Save \w+ differs/, 'To mend a save from a backup, run "smrthub reindex", or else "smrthub restore".'],
  [
    /^Record .*(?:encounter log|tombstones|verification)/,
    'If you deleted the archive on purpose, run "smrthub reindex". If you put back an older one, first move Logs/encounter-log and Logs/system-info/retention away.',
  ],
];

export function addVerifyCommand(program: Command, terminal: Terminal): void {
  program
    .command('verify')
    .description("check the archive's hash chain and the saved files, or a bundle")
    .argument('[path]', 'a bundle, or the folder of an export')
    .option('--strict', 'also fail on files in a space that no save lists')
    .option('--key <file>', 'the public key that must have signed the bundle')
    .option('--password-file <file>', 'for an encrypted bundle; - reads standard input')
    .action((path: string | undefined, flags: Flags) =>
      path === undefined ? verifyArchive(terminal, flags) : verifyBundle(terminal, path, flags),
    );
}

function verifyArchive(terminal: Terminal, { strict, key, passwordFile }: Flags): Promise<void> {
  if (key ?? passwordFile) throw new HubError('usage', 'Name the bundle to check: smrthub verify BUNDLE.');
  return withProgress(
    terminal,
    'Verifying',
    (options) => withHub(terminal, (call) => call('support.verify', { strict }, options)),
    async ({ records, files, differences, ...gaps }) => {
      const intact = `The archive is intact: ${plural(records, 'record')}. ${plural(files, 'saved file')} checked.${describeGaps(gaps)}`;
      await terminal.result({ records, differences }, differences.join('\n') || intact);
      if (differences.length === 0) return;
      for (const [form, remedy] of remedies)
        if (differences.some((line) => form.test(line))) terminal.note(remedy);
      process.exitCode = 1;
    },
  );
}

async function verifyBundle(terminal: Terminal, given: string, { key, passwordFile }: Flags): Promise<void> {
  const [{ verifyExport }, { fingerprintOf, readSigningKey }] = await Promise.all([
    import('../../../features/compliance/bundles/verify-export.ts'),
    import('../../../features/compliance/signing/signing-key.ts'),
  ]);
  const pinned = key === undefined ? undefined : publicKeyIn(await readSmallText(terminal, key));
  const { path } = await resolveInput(terminal, given);
  const verdict = await verifyExport(path, pinned, await readPassword(terminal, passwordFile));
  const { files, signer, differences } = verdict;
  const known = pinned ?? readSigningKey(terminal.paths.evidence);
  const trusted = known !== undefined && signer === fingerprintOf(known);
  const origin = trusted
    ? `Signed by ${pinned ? 'the given key' : "this installation's key"}, ${signer}.`
    : signer
      ? `Signed by a key that is not known here, ${signer}. Ask the sender for theirs, and give it with --key.`
      : 'It is not signed, so anyone could have made it.';
  await terminal.result(
    { path, ...verdict, trusted },
    differences.join('\n') || `Intact: ${plural(files, 'file')}.\n${origin}`,
  );
  if (differences.length > 0) process.exitCode = 1;
}

function publicKeyIn(text: string): KeyObject {
  try {
    const key = createPublicKey(text);
    if (key.asymmetricKeyType === 'ed25519') return key;
  } catch {
    // The error below covers an unparsable key too.
  }
  throw new HubError(
    'invalid_input',
    'That is not an Ed25519 public key. The sender gets theirs from "smrthub guard public-key".',
  );
}
