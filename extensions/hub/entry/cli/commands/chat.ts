import { type Command, InvalidArgumentError } from 'commander';
import { HubError } from '#core/errors.ts';
import { vendorNames } from '#core/providers/vendors.ts';
import { withHub } from '../../connection.ts';
import type { Terminal } from '../../terminal.ts';
import type { AskOptions } from '../ask.ts';
import type { ProfileOptions } from '../providers.ts';

export function addChatCommands(program: Command, terminal: Terminal): void {
  program
    .command('ask')
    .description("ask a provider's model about a document, a space or a folder, sending text and never files")
    .argument('<file>', 'a picture or a document, or - for standard input')
    .argument('[question...]')
    .option('--space <name>', 'ask the saves of a space; every argument is then the question')
    .option('--folder <dir>', 'the same for the saves in a folder')
    .option('--history', 'with --space or --folder, look in history too')
    .option('--profile <profile>', 'such as openai/default, in place of chat.profile')
    .option('--dry-run', 'print what would be sent, and send nothing')
    .option('--lang <codes>', 'the languages to recognise, such as eng+deu')
    .option('--password <password>', 'for an encrypted PDF; or set SMRTHUB_PDF_PASSWORD')
    .action(async (file: string, words: string[], options: AskOptions) =>
      (await import('../ask.ts')).runAsk(terminal, [file, ...words], options),
    );

  const provider = program.command('provider').description('manage the profiles that chat and cloud OCR use');
  const load = (): Promise<typeof import('../providers.ts')> => import('../providers.ts');
  provider
    .command('list')
    .description('list the profiles')
    .action(async () => (await load()).listProfiles(terminal));
  provider
    .command('add')
    .description('add a profile, or change what is given of one')
    .argument('<vendor>', vendorNames.join(', '))
    .argument('[name]', 'to tell profiles of one vendor apart', 'default')
    .option('--model <model>')
    .option('--base-url <address>', "in place of the vendor's own")
    .option('--context-tokens <count>', "the size of the model's context", wholeNumber)
    .option('--vision', 'the model reads pictures, so cloud OCR may use it')
    .option('--no-vision')
    .option('--key-stdin', 'read the key from standard input into the system keyring')
    .option('--key-variable <name>', 'the variable that holds the key')
    .action(async (vendor: string, name: string, options: ProfileOptions) =>
      (await load()).addProfile(terminal, vendor, name, options),
    );
  provider
    .command('remove')
    .description('remove a profile and its key')
    .argument('<profile>')
    .action(async (profile: string) => {
      if (!profile.trim())
        throw new HubError('usage', 'The name of the profile is empty. Check the command.');
      const { id } = await withHub(terminal, (call) => call('provider.remove', { profile }));
      await terminal.result({ id, removed: true }, `Removed ${id}.`);
    });
  provider
    .command('models')
    .description("list the models of a profile's server")
    .argument('[profile]')
    .action(async (profile?: string) => (await load()).listModels(terminal, profile));
  provider
    .command('test')
    .description("have a profile's model answer a one-line question")
    .argument('[profile]')
    .action(async (profile?: string) => (await load()).testProfile(terminal, profile));
}

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('Give a whole number.');
  return Number(text);
}
