import { userInfo } from 'node:os';
import { outputOf } from './programs.ts';

/** The account's full name, or else its login. Empty for an account that the system does not know. */
export async function displayName(): Promise<string> {
  try {
    const { username } = userInfo();
    if (process.platform === 'win32') return username;
    if (process.platform === 'darwin')
      return (await outputOf('id', ['-F']).catch(() => '')).trim() || username;
    const account = await outputOf('getent', ['passwd', '--', username]).catch(() => '');
    return account.split(':')[4]?.split(',')[0]?.trim() || username;
  } catch {
    return '';
  }
}
