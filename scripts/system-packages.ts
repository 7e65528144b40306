// The tests drive real programs. This installs the missing ones where it may, and names them where it may not.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { findProgram } from '../extensions/hub/base/process/programs.ts';

/** By the program or file that shows that a package is there. */
const debianPackages: Record<string, string> = {
  Xvfb: 'xvfb',
  xclip: 'xclip',
  xsel: 'xsel',
  xdotool: 'xdotool',
  setxkbmap: 'x11-xkb-utils',
  xprop: 'x11-utils',
  openbox: 'openbox',
  wmctrl: 'wmctrl',
  trayer: 'trayer',
  chromium: 'chromium',
  'firefox-esr': 'firefox-esr',
  'xdg-open': 'xdg-utils',
  'dbus-daemon': 'dbus',
  dunst: 'dunst',
  'notify-send': 'libnotify-bin',
  zenity: 'zenity',
  'fc-list': 'fontconfig',
  script: 'bsdutils',
  faketime: 'faketime',
  openssl: 'openssl',
  curl: 'curl',
  unzip: 'unzip',
  bsdtar: 'libarchive-tools',
  gio: 'libglib2.0-bin',
  'gnome-keyring-daemon': 'gnome-keyring',
  sway: 'sway',
  Xwayland: 'xwayland',
  'wl-paste': 'wl-clipboard',
  grim: 'grim',
  slurp: 'slurp',
  wtype: 'wtype',
  foot: 'foot',
  '/usr/lib/wine/wine64': 'wine64',
  wine: 'wine',
  '/usr/share/wine/fonts/tahoma.ttf': 'fonts-wine',
  zsh: 'zsh',
  ld: 'binutils',
  findmnt: 'util-linux',
  pgrep: 'procps',
  '/usr/share/glib-2.0/schemas/org.gnome.settings-daemon.plugins.media-keys.gschema.xml':
    'gnome-settings-daemon-common',
  fish: 'fish',
  'desktop-file-validate': 'desktop-file-utils',
  '/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf': 'fonts-dejavu-core',
  '/usr/share/fonts/truetype/wqy/wqy-microhei.ttc': 'fonts-wqy-microhei',
  '/usr/share/tesseract-ocr/5/tessdata/chi_sim.traineddata': 'tesseract-ocr-chi-sim',
  '/usr/share/tesseract-ocr/5/tessdata/deu.traineddata': 'tesseract-ocr-deu',
};

const missing = Object.entries(debianPackages).flatMap(([needed, name]) =>
  findProgram(needed) || existsSync(needed) ? [] : name,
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
  return (
    apt('update') &&
    apt(
      'install',
      '--yes',
      '--no-install-recommends',
      '--option=Dpkg::Options::=--force-unsafe-io',
      ...missing,
    )
  );
}

if (missing.length > 0 && !(findProgram('apt-get') && install())) {
  console.error(`The tests need these Debian packages:\n\n  sudo apt-get install ${missing.join(' ')}\n`);
  process.exit(1);
}
