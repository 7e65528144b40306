import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { packageRoot } from '../../extensions/hub/base/installation.ts';
import { filesIn } from './app.ts';
import { targets } from './targets.ts';

const isPackage = /(?:^|\/node_modules\/)(?:@[^/]+\/)?[^/@]+\/package\.json$/;

function sectionFor(folder: string): string {
  const {
    name,
    version,
    license = 'see below',
  } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  // sharp's builds list the licences of libvips and its parts in their README.
  const notices = readdirSync(folder, { withFileTypes: true })
    .filter(
      (entry) =>
        entry.isFile() &&
        (/^(?:licen[cs]e|notice|copying)/i.test(entry.name) ||
          (name.startsWith('@img/') && entry.name === 'README.md')),
    )
    .map((entry) => readFileSync(join(folder, entry.name), 'utf8'));
  return [`## ${name} - ${version} (${license})`, ...notices].join('\n\n');
}

/** The notices of everything in a staged app: what is bundled, what is installed, and the two runtimes. */
export function licencesOf(app: string): string {
  const modules = join(app, 'node_modules');
  const installed = filesIn(modules)
    .filter((path) => isPackage.test(path))
    .map((path) => join(modules, dirname(path)));
  // Node's package for Windows has no licence file, and the text is the same for every system.
  const hostNode = targets
    .find(({ os, cpu }) => os === process.platform && cpu === process.arch)
    ?.node.split('/')[0];
  const node = hostNode && process.platform !== 'win32' ? [join(packageRoot, 'node_modules', hostNode)] : [];
  const lists = readdirSync(join(app, 'dist/licences')).map((name) => `dist/licences/${name}`);
  // The programs are bundled in groups, which have some packages in common.
  const bundled = new Set(
    [...lists, 'resources/window/licences.md'].flatMap((list) =>
      readFileSync(join(app, list), 'utf8')
        .split(/^(?=## \S+ - \d)/m)
        .map((section) => section.trim()),
    ),
  );
  const others = [
    ...installed,
    ...node,
    ...['@neutralinojs/lib', '@fluentui/svg-icons'].map((name) => join(packageRoot, 'node_modules', name)),
  ];
  const sections = new Map(others.map(sectionFor).map((section) => [section.split('\n', 1)[0], section]));
  return [
    readFileSync(join(packageRoot, 'resources/notices.md'), 'utf8'),
    ...bundled,
    ...sections.values(),
  ].join('\n\n');
}
