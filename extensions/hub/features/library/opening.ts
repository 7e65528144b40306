import { stat } from 'node:fs/promises';
import { dirname, isAbsolute } from 'node:path';
import { HubError } from '#core/errors.ts';
import type { Desktop } from '../../platform/desktop/desktop.ts';

const launchers = /\.(?:desktop|appimage|exe|bat|cmd|msi|lnk|jar|command)$/i;
// Further extensions that each system runs instead of opening, including scripts that a user may have saved.
const systemLaunchers: Partial<Record<string, RegExp>> = {
  win32:
    /\.(?:com|scr|pif|cpl|msc|msp|hta|chm|reg|url|scf|jse?|vb[es]?|ws[cfh]?|ps1|py[wz]?|rbw?|pl|sh|ahk|application|appref-ms|msix|appx|settingcontent-ms)[. ]*$/i,
  darwin: /\.(?:app|pkg|terminal|tool|workflow|prefpane|py|fileloc|inetloc)\/*$/i,
};

/**
 * Opens only web pages and files, because a clip's source is untrusted. For a program, it opens the
 * containing folder.
 */
export async function openSafely(desktop: Desktop, target: string): Promise<null> {
  if (/^https?:\/\//i.test(target)) await desktop.open(target);
  else if (isAbsolute(target)) {
    const stats = await stat(target).catch((cause: unknown) => {
      throw new HubError('not_found', 'The file has been moved or deleted.', { cause });
    });
    const isProgram =
      systemLaunchers[process.platform]?.test(target) ||
      (stats.isFile() && (launchers.test(target) || (stats.mode & 0o100) !== 0));
    await desktop.open(isProgram ? dirname(target) : target);
  } else throw new HubError('not_found', 'The source is neither a web page nor a file.');
  return null;
}
