// The proxy that the environment names, or else the one in the desktop's settings.
import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { noProxy, type ProxySettings } from '#core/pages/proxies.ts';
import { outputOf } from '../base/process/programs.ts';

const windowsKey = 'HKCU\\Software\\Microsoft\\Windows\\CurrentVersion\\Internet Settings';

export async function readSystemProxy(env = process.env): Promise<ProxySettings> {
  const variable = (name: string): string | undefined => env[name] || env[name.toUpperCase()] || undefined;
  const [http, https] = ['http_proxy', 'https_proxy'].map((name) => variable(name) ?? variable('all_proxy'));
  const exceptions = variable('no_proxy')?.split(/[\s,]+/) ?? [];
  if (http || https) return { http, https, exceptions };
  // A desktop that has no such settings has no proxy.
  const desktop = await readDesktopProxy(env).catch(() => noProxy);
  return { ...desktop, exceptions: [...desktop.exceptions, ...exceptions] };
}

async function readDesktopProxy(env: NodeJS.ProcessEnv): Promise<ProxySettings> {
  if (process.platform === 'win32') return windowsProxy(await outputOf('reg', ['query', windowsKey]));
  if (process.platform === 'darwin') return macosProxy(await outputOf('scutil', ['--proxy']));
  if (env.XDG_CURRENT_DESKTOP?.includes('KDE'))
    return kdeProxy(
      await readFile(join(env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'kioslaverc'), 'utf8'),
    );
  return gnomeProxy(await outputOf('gsettings', ['list-recursively', 'org.gnome.system.proxy']));
}

/** Returns a function that gives the rest of the line that starts with a key and a separator. */
function valuesIn(text: string, separator: string): (key: string) => string {
  return (key) => new RegExp(`^[ \\t]*${key}${separator}(.*)`, 'm').exec(text)?.[1]?.trim() ?? '';
}

export function windowsProxy(registry: string): ProxySettings {
  const value = valuesIn(registry, '\\s+REG_\\w+');
  if (!Number(value('ProxyEnable'))) return noProxy;
  // It is one server, or a list such as `http=a:80;https=b:80`.
  const servers = value('ProxyServer');
  const named = valuesIn(servers.replaceAll(';', '\n'), '=');
  const other = servers.includes('=') ? named('socks') && `socks4://${named('socks')}` : servers;
  return {
    http: named('http') || other,
    https: named('https') || other,
    exceptions: value('ProxyOverride').split(';'),
  };
}

export function macosProxy(dictionary: string): ProxySettings {
  const value = valuesIn(dictionary, ' : ');
  const server = (kind: string, scheme = 'http'): string =>
    value(`${kind}Enable`) === '1' ? `${scheme}://${value(`${kind}Proxy`)}:${value(`${kind}Port`)}` : '';
  const listed = /ExceptionsList[^}]*/.exec(dictionary)?.[0].match(/(?<=\d : ).*/g) ?? [];
  return {
    http: server('HTTP') || server('SOCKS', 'socks5h'),
    https: server('HTTPS') || server('SOCKS', 'socks5h'),
    exceptions: [...listed, ...(value('ExcludeSimpleHostnames') === '1' ? ['<local>'] : [])],
  };
}

export function kdeProxy(file: string): ProxySettings {
  const value = valuesIn(file, '=');
  if (value('ProxyType') !== '1') return noProxy;
  // A space stands before the port.
  const server = (key: string): string =>
    value(key)
      .replace(' ', ':')
      .replace(/^socks:/, 'socks5h:');
  return {
    http: server('httpProxy') || server('socksProxy'),
    https: server('httpsProxy') || server('socksProxy'),
    exceptions: value('NoProxyFor').split(','),
  };
}

function gnomeProxy(listing: string): ProxySettings {
  const read = valuesIn(listing.replaceAll('org.gnome.system.proxy', ''), ' ');
  const value = (key: string): string => read(key).replace(/^'|'$/g, '');
  if (value('mode') !== 'manual') return noProxy;
  const server = (kind: string, start = 'http://'): string =>
    value(`.${kind} host`) &&
    `${start}${value(`.${kind} host`).replace(/^\w+:\/\/|\/$/g, '')}:${value(`.${kind} port`)}`;
  const user = ['user', 'password'].map((key) => encodeURIComponent(value(`.http authentication-${key}`)));
  const http = server(
    'http',
    value('.http use-authentication') === 'true' ? `http://${user.join(':')}@` : undefined,
  );
  const socks = server('socks', 'socks5h://');
  return {
    http: http || socks,
    https: server('https') || http || socks,
    exceptions: [...value('ignore-hosts').matchAll(/'([^']*)'/g)].map(([, host = '']) => host),
  };
}
