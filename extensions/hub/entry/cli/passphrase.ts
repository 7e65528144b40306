import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import { cancelled, HubError } from '#core/errors.ts';

export function canAsk(): boolean {
  return process.stdin.isTTY === true && process.stderr.isTTY === true;
}

/** Asks on the terminal, and shows nothing of what is typed. */
export function askPassphrase(question: string): Promise<string> {
  const output = new Writable({ write: (_chunk, _encoding, done) => done() });
  const lines = createInterface({ input: process.stdin, output, terminal: true, historySize: 0 });
  process.stderr.write(`${question}: `);
  return new Promise<string>((resolve, reject) => {
    lines.on('line', (line) =>
      line ? resolve(line) : reject(new HubError('invalid_input', 'The passphrase is empty.')),
    );
    lines.on('close', () => reject(cancelled()));
  }).finally(() => {
    lines.close();
    process.stderr.write('\n');
  });
}

export async function askNewPassphrase(): Promise<string> {
  const passphrase = await askPassphrase('New passphrase');
  if ((await askPassphrase('The same again')) === passphrase) return passphrase;
  throw new HubError('invalid_input', 'The two passphrases differ. Nothing was changed.');
}
