// The tests drive real programs. This installs the missing ones where it may, and names them where it may not.
import { spawnSync } from 'node:child_process';
import { findProgram } from '../extensions/hub/system/programs.ts';

const debianPackages: Record<string, string> = {
  Xvfb: 'xvfb',
  xclip: 'xclip',
  xsel: 'xsel',
  xdotool: 'xdotool',
  setxkbmap: 'x11-xkb-utils',
  openbox: 'openbox',
  wmctrl: 'wmctrl',
  trayer: 'trayer',
  chromium: 'chromium',
  'dbus-daemon': 'dbus',
  dunst: 'dunst',
  'notify-send': 'libnotify-bin',
};

const missing = Object.entries(debianPackages).flatMap(([program, name]) =>
  findProgram(program) ? [] : name,
);

function install(): boolean {
  const elevate = process.getuid?.() === 0 ? [] : ['sudo', '--non-interactive'];
  const apt = (...args: string[]): boolean => {
    const [program = '', ...rest] = [
      ...elevate,
      'env',
      'DEBIAN_FRONTEND=noninteractive',
      'apt-get',
      '-qq',
      ...args,
    ];
    return spawnSync(program, rest, { stdio: ['ignore', 'ignore', 'inherit'] }).status === 0;
  };
  console.error(`Installing ${missing.join(', ')}`);
  return apt('update') && apt('install', '--yes', '--no-install-recommends', ...missing);
}

if (missing.length > 0 && !(findProgram('apt-get') && install())) {
  console.error(`The tests need these Debian packages:\n\n  sudo apt-get install ${missing.join(' ')}\n`);
  process.exit(1);
}
