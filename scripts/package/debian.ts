// Makes the Debian package from the folder of a Linux build. It has no maintainer scripts: dpkg's triggers refresh
// the desktop's caches, and nothing of a user's is ever touched.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  cpSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { buildInfo } from '../../extensions/hub/base/installation.ts';
import { findProgram } from '../../extensions/hub/base/process/programs.ts';
import {
  launcherEntry,
  portalAppId,
  unlistedEntry,
} from '../../extensions/hub/platform/integration/desktop-entry.ts';
import manifest from '../../package.json' with { type: 'json' };
import { filesIn } from './app.ts';

const [programFolder, docFolder] = ['usr/lib/smrthub', 'usr/share/doc/smrthub'];

const completions = {
  bash: 'usr/share/bash-completion/completions/smrthub',
  zsh: 'usr/share/zsh/vendor-completions/_smrthub',
  fish: 'usr/share/fish/vendor_completions.d/smrthub.fish',
};

// The runtime loads these by name, so dpkg-shlibdeps cannot see them.
const windowLibraries = [
  'libwebkit2gtk-4.1-0 | libwebkit2gtk-4.0-37',
  'libayatana-appindicator3-1 | libappindicator3-1',
];

/** Uses up `folder`. Returns the package's path. */
export function makeDebianPackage(folder: string, work: string, out: string): string {
  if (process.platform !== 'linux' || process.arch !== 'x64' || !findProgram('dpkg-shlibdeps'))
    throw new Error('The Debian package is made on Debian or Ubuntu for amd64, with dpkg-dev installed.');
  const tree = join(work, 'debian/smrthub');
  // dpkg orders what follows a tilde before the release itself, as a preview should be.
  const version = buildInfo(join(folder, 'app')).version.replace('-', '~').replaceAll('-', '.');
  layOut(folder, tree);
  writeControlFiles(tree, version, work);
  execFileSync('chmod', ['-R', 'u+w,go-w,a+rX', tree]);
  const path = join(out, `smrthub_${version}_amd64.deb`);
  // Every dpkg reads gzip, and xz takes several minutes.
  execFileSync('dpkg-deb', ['--root-owner-group', '-Zgzip', '-z6', '--build', tree, path], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  return path;
}

function layOut(folder: string, tree: string): void {
  function at(path: string): string {
    mkdirSync(dirname(join(tree, path)), { recursive: true });
    return join(tree, path);
  }
  const program = at(programFolder);
  renameSync(folder, program);
  renameSync(join(program, 'docs'), at(docFolder));
  renameSync(join(program, 'LICENSE'), at(`${docFolder}/copyright`));
  renameSync(join(program, 'THIRD-PARTY-LICENCES.md'), at(`${docFolder}/THIRD-PARTY-LICENCES.md`));
  for (const path of ['README.txt', 'SHA256SUMS', 'app/update-root.json'])
    rmSync(join(program, path), { force: true });
  const { updateUrl: _, ...info } = buildInfo(join(program, 'app'));
  writeFileSync(join(program, 'app/package.json'), JSON.stringify({ ...info, installer: 'dpkg' }));

  symlinkSync('../lib/smrthub/smrthub', at('usr/bin/smrthub'));
  writeFileSync(at('usr/share/applications/smrthub.desktop'), launcherEntry(['/usr/bin/smrthub'], 'smrthub'));
  writeFileSync(
    at(`usr/share/applications/${portalAppId}.desktop`),
    unlistedEntry(['/usr/bin/smrthub'], 'smrthub'),
  );
  const icons = join(program, 'app/resources/icons');
  cpSync(join(icons, 'app.png'), at('usr/share/icons/hicolor/128x128/apps/smrthub.png'));
  cpSync(join(icons, 'app.svg'), at('usr/share/icons/hicolor/scalable/apps/smrthub.svg'));
  for (const [shell, path] of Object.entries(completions))
    writeFileSync(at(path), execFileSync(join(program, 'smrthub'), ['completions', shell]));
  const unit = 'smrthub-storage-guard.service';
  cpSync(join(import.meta.dirname, 'files', unit), at(`usr/lib/systemd/user/${unit}`));
}

function writeControlFiles(tree: string, version: string, work: string): void {
  const files = filesIn(tree);
  const hasWindow = files.includes(`${programFolder}/smrthub-linux_x64`);
  const binaries = files.filter((path) => /\/node$|\/smrthub-linux_x64$|\.node$|\.so(?:\.\d+)*$/.test(path));
  const sums = files.map(
    (path) =>
      `${createHash('md5')
        .update(readFileSync(join(tree, path)))
        .digest('hex')}  ${path}\n`,
  );
  mkdirSync(join(tree, 'DEBIAN'));
  const { DEBFULLNAME = 'SmrtHub', DEBEMAIL = 'root@localhost' } = process.env;
  const fields = {
    Package: 'smrthub',
    Version: version,
    Architecture: 'amd64',
    Maintainer: `${DEBFULLNAME} <${DEBEMAIL}>`,
    'Installed-Size': files.reduce((sum, path) => sum + Math.ceil(statSync(join(tree, path)).size / 1024), 0),
    Depends: [
      linkedPackages(
        binaries.map((path) => join(tree, path)),
        work,
      ),
      ...(hasWindow ? windowLibraries : []),
      'desktop-file-utils',
      'hicolor-icon-theme',
      'xdg-utils',
    ].join(', '),
    Recommends: [
      'libnotify-bin',
      'zenity | kdialog',
      'fonts-dejavu-core',
      ...(hasWindow ? [] : ['chromium | www-browser']),
    ].join(', '),
    Suggests: 'gnome-keyring, grim, slurp',
    Section: 'utils',
    Priority: 'optional',
    Description: `clipboard history that files what you copy\n ${manifest.description.replace(': ', ':\n ')}`,
  };
  writeFileSync(
    join(tree, 'DEBIAN/control'),
    Object.entries(fields)
      .map(([name, value]) => `${name}: ${value}\n`)
      .join(''),
  );
  writeFileSync(join(tree, 'DEBIAN/md5sums'), sums.join(''));
}

/** The packages of the libraries that the binaries link to, each at the lowest version with the symbols used. */
function linkedPackages(binaries: string[], work: string): string {
  // dpkg-shlibdeps expects to run in a source package.
  writeFileSync(join(work, 'debian/control'), 'Source: smrthub\n\nPackage: smrthub\nArchitecture: amd64\n');
  const output = execFileSync('dpkg-shlibdeps', ['-O', '--warnings=0', ...binaries], {
    cwd: work,
    encoding: 'utf8',
  });
  return output.replace('shlibs:Depends=', '').trim();
}
