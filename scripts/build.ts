// Builds the window into resources/window, and the Node programs and Neutralino's resource bundle into dist.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createPackage } from '@electron/asar';
import { build } from 'vite';
import { packageRoot } from '../extensions/hub/base/installation.ts';
import { bundlePrograms } from './bundle-programs.ts';

process.chdir(packageRoot);

await build({ logLevel: 'warn' });

await bundlePrograms();

const kernelOptions = '--enable simd,relaxed-simd --runtime stub -O3 --noAssert --use abort='.split(' ');
const compiler = fileURLToPath(import.meta.resolve('assemblyscript/bin/asc.js'));
for (const name of ['network', 'convolution']) {
  const source = `extensions/hub/features/extraction/ocr/kernels/${name}.ts`;
  execFileSync(process.execPath, [compiler, source, '--outFile', `dist/${name}.wasm`, ...kernelOptions], {
    stdio: 'inherit',
  });
}

const staging = mkdtempSync(join(tmpdir(), 'smrthub-resources-'));
try {
  for (const path of ['neutralino.config.json', 'resources/window', 'resources/icons'])
    cpSync(path, join(staging, path), { recursive: true });
  await createPackage(staging, 'dist/resources.neu');
} finally {
  rmSync(staging, { recursive: true });
}
