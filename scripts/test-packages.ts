// The Debian packages that the tests drive, grouped by the name that a test gives to `need`.
import { existsSync } from 'node:fs';
import { homedir, machine } from 'node:os';
import { isAbsolute, join } from 'node:path';
import { findProgram } from '../extensions/hub/base/process/programs.ts';

const libraries = `/usr/lib/${machine()}-linux-gnu`;

/** Each package is listed under the program or file that shows that it is installed. */
export const testPackages: Record<string, Record<string, string>> = {
  x11: {
    Xvfb: 'xvfb',
    xclip: 'xclip',
    xsel: 'xsel',
    xdotool: 'xdotool',
    setxkbmap: 'x11-xkb-utils',
    xprop: 'x11-utils',
    openbox: 'openbox',
    wmctrl: 'wmctrl',
    trayer: 'trayer',
    'dbus-daemon': 'dbus',
    dunst: 'dunst',
    'notify-send': 'libnotify-bin',
    zenity: 'zenity',
  },
  sway: {
    sway: 'sway',
    Xwayland: 'xwayland',
    'wl-paste': 'wl-clipboard',
    grim: 'grim',
    slurp: 'slurp',
    wtype: 'wtype',
    foot: 'foot',
    clipman: 'clipman',
    '/usr/share/glib-2.0/schemas/org.gnome.settings-daemon.plugins.media-keys.gschema.xml':
      'gnome-settings-daemon-common',
  },
  mathjax: { '/usr/share/javascript/mathjax/MathJax.js': 'libjs-mathjax' },
  xfce: { xfsettingsd: 'xfce4-settings' },
  gtk: { gjs: 'gjs', [`${libraries}/girepository-1.0/Gtk-4.0.typelib`]: 'gir1.2-gtk-4.0' },
  gnome: {
    'gnome-shell': 'gnome-shell',
    '/usr/bin/Xwayland': 'xwayland',
    [`${libraries}/dri/swrast_dri.so`]: 'libgl1-mesa-dri',
  },
  kde: {
    kwin_wayland: 'kwin-wayland',
    '/usr/bin/Xwayland': 'xwayland',
    '/usr/bin/wl-paste': 'wl-clipboard',
    klipper: 'plasma-workspace',
    'kde-open': 'kde-cli-tools',
    spectacle: 'kde-spectacle',
    [`${libraries}/qt5/plugins/platforms/libqwayland-generic.so`]: 'qtwayland5',
  },
  wine: {
    '/usr/lib/wine/wine64': 'wine64',
    wine: 'wine',
    '/usr/share/wine/fonts/tahoma.ttf': 'fonts-wine',
    ld: 'binutils',
  },
  xdg: { 'xdg-open': 'xdg-utils', gio: 'libglib2.0-bin', 'desktop-file-validate': 'desktop-file-utils' },
  chromium: { chromium: 'chromium' },
  firefox: { 'firefox-esr': 'firefox-esr' },
  office: { localc: 'libreoffice-calc', lowriter: 'libreoffice-writer' },
  keyring: { 'gnome-keyring-daemon': 'gnome-keyring' },
  fonts: { 'fc-list': 'fontconfig', '/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf': 'fonts-dejavu-core' },
  'cjk-fonts': { '/usr/share/fonts/truetype/wqy/wqy-microhei.ttc': 'fonts-wqy-microhei' },
  tessdata: {
    '/usr/share/tesseract-ocr/5/tessdata/ara.traineddata': 'tesseract-ocr-ara',
    '/usr/share/tesseract-ocr/5/tessdata/chi_sim.traineddata': 'tesseract-ocr-chi-sim',
    '/usr/share/tesseract-ocr/5/tessdata/deu.traineddata': 'tesseract-ocr-deu',
    '/usr/share/tesseract-ocr/5/tessdata/jpn.traineddata': 'tesseract-ocr-jpn',
    '/usr/share/tesseract-ocr/5/tessdata/jpn_vert.traineddata': 'tesseract-ocr-jpn-vert',
    '/usr/share/tesseract-ocr/5/tessdata/kor.traineddata': 'tesseract-ocr-kor',
    '/usr/share/tesseract-ocr/5/tessdata/rus.traineddata': 'tesseract-ocr-rus',
    '/usr/share/tesseract-ocr/5/tessdata/spa.traineddata': 'tesseract-ocr-spa',
  },
  bash: { bash: 'bash' },
  bsdtar: { bsdtar: 'libarchive-tools' },
  copyq: { copyq: 'copyq' },
  curl: { curl: 'curl' },
  debian: { 'dpkg-shlibdeps': 'dpkg-dev' },
  faketime: { faketime: 'faketime' },
  findmnt: { findmnt: 'util-linux' },
  fish: { fish: 'fish' },
  openssl: { openssl: 'openssl' },
  pgrep: { pgrep: 'procps' },
  script: { script: 'bsdutils' },
  syncthing: { syncthing: 'syncthing' },
  unzip: { unzip: 'unzip' },
  zsh: { zsh: 'zsh' },
};

/** Debian has no Ollama, so it is installed from conda-forge into this folder. */
export const condaFolder = join(homedir(), '.cache/smrthub-tests/conda');

export function findOllama(): string | undefined {
  const installed = join(condaFolder, 'bin/ollama');
  return existsSync(installed) ? installed : findProgram('ollama');
}

export function missingPackages(group: string): string[] {
  return Object.entries(testPackages[group] ?? {}).flatMap(([sign, name]) =>
    (isAbsolute(sign) ? existsSync(sign) : findProgram(sign)) ? [] : name,
  );
}
