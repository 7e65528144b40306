import { variableName } from '#core/settings/names.ts';
import { toHubError } from '../../base/failure.ts';
import { portableFolder } from '../../base/installation.ts';
import { hasDisplay } from '../../platform/runtime/browser.ts';
import { findRuntime } from '../../platform/runtime/runtime.ts';
import { generalFile } from '../../store/settings/files.ts';
import type { Terminal } from '../terminal.ts';

/** The runtime to open the window with, or why there is none. Resolves to nothing if none is wanted. */
export async function chooseRuntime(terminal: Terminal): Promise<ReturnType<typeof findRuntime> | undefined> {
  const { paths, flags } = terminal;
  if (!hasDisplay()) return undefined;
  const found = findRuntime(paths);
  // Loading the settings' schemas would hold the window back, so the usual start does without them.
  if ('path' in found && !maySetWindowMode(terminal)) return found;

  const { openSettings } = await import('../../store/settings/store.ts');
  const { downloadRuntime, wasDownloadTried } = await import('../../platform/runtime/runtime-download.ts');
  const settings = openSettings(paths, flags).values();
  if (settings['window.mode'] !== 'auto') return undefined;
  if ('path' in found || process.env.NEUTRALINO_BIN || portableFolder() || wasDownloadTried(paths))
    return found;
  terminal.note('Downloading the Neutralino runtime. This is tried once.');
  return downloadRuntime(settings['window.runtimeUrl'], paths).then(
    () => findRuntime(paths),
    (error: unknown) => ({ missing: toHubError(error).message }),
  );
}

function maySetWindowMode({ paths, flags }: Terminal): boolean {
  const key = 'window.mode';
  try {
    return Boolean(flags[key] || process.env[variableName(key)] || generalFile(paths).read()?.[key]);
  } catch {
    return true;
  }
}
