import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { eventually } from '../../../support/scope.ts';

/** A copy as Linux programs offer it. */
export function mimeFormats({ text, html, url, png, files, secret }) {
  const formats = {
    'text/plain;charset=utf-8': text,
    'text/html': html,
    'chromium/x-source-url': url,
    'image/png': png,
    'text/uri-list': files?.map((path) => `${pathToFileURL(path)}\r\n`).join(''),
    'x-kde-passwordManagerHint': secret && 'secret',
  };
  return Object.fromEntries(
    Object.entries(formats).flatMap(([type, value]) => (value ? [[type, Buffer.from(value)]] : [])),
  );
}

export function pasteWith(read) {
  return async (kind) => {
    const bytes = await read(
      { text: 'text/plain;charset=utf-8', html: 'text/html', png: 'image/png', files: 'text/uri-list' }[kind],
    );
    if (kind === 'files')
      return String(bytes)
        .trim()
        .split('\r\n')
        .map((uri) => fileURLToPath(uri));
    return kind === 'png' ? bytes : String(bytes);
  };
}

/** Resolves to the function that says whether a notification has held a text. */
export async function startNotifications(desktop) {
  const daemon = desktop.start('dunst', ['-print']);
  await eventually(async () => (await desktop.run('dunstctl', ['set-paused', 'false'])).status === 0);
  return async (text) => {
    await desktop.run('dunstctl', ['close-all']);
    return daemon.output.includes(text);
  };
}

/** Makes a program the user's default for text files and folders. Returns the function that lists what it was given. */
export function registerHandler({ env, work }) {
  const applications = join(env.XDG_DATA_HOME ?? join(env.HOME, '.local/share'), 'applications');
  const config = env.XDG_CONFIG_HOME ?? join(env.HOME, '.config');
  const [script, log] = [join(work, 'handler'), join(work, 'opened')];
  for (const folder of [applications, config]) mkdirSync(folder, { recursive: true });
  writeFileSync(log, '');
  writeFileSync(script, `#!/bin/sh\nprintf '%s %s\\n' "$1" "$2" >> ${log}\n`, { mode: 0o755 });
  const defaults = ['text/plain', 'inode/directory'].map((type, index) => {
    const entry = `[Desktop Entry]\nType=Application\nName=Handler\nExec=${script} ${type} %f\nMimeType=${type};\n`;
    writeFileSync(join(applications, `handler${index}.desktop`), entry);
    return `${type}=handler${index}.desktop\n`;
  });
  writeFileSync(join(config, 'mimeapps.list'), `[Default Applications]\n${defaults.join('')}`);
  return () => readFileSync(log, 'utf8').split('\n');
}
