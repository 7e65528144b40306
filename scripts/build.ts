// Builds the window into resources/window, and the Node programs and Neutralino's resource bundle into dist.
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createPackage } from '@electron/asar';
import { main as compileAssemblyScript } from 'assemblyscript/asc';
import { build } from 'vite';
import { entryPoints, packageRoot } from '../extensions/hub/system/installation.ts';

process.chdir(packageRoot);

await build({ logLevel: 'warn' });

await build({
  configFile: false,
  logLevel: 'warn',
  // What every start needs is bundled, which halves the time and memory that loading it takes.
  ssr: { noExternal: ['zod', 'commander'] },
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'dist',
    copyPublicDir: false,
    rolldownOptions: { input: entryPoints, output: { chunkFileNames: 'chunks/[name]-[hash].js' } },
  },
});

const kernels = await compileAssemblyScript([
  'extensions/hub/extraction/ocr/kernels/network.ts',
  ...'--outFile dist/network.wasm --enable simd,relaxed-simd --runtime stub -O3 --noAssert --use abort='.split(' '),
]);
if (kernels.error) throw new Error(String(kernels.stderr));

const staging = mkdtempSync(join(tmpdir(), 'smrthub-resources-'));
try {
  for (const path of ['neutralino.config.json', 'resources/window', 'resources/icons'])
    cpSync(path, join(staging, path), { recursive: true });
  await createPackage(staging, 'dist/resources.neu');
} finally {
  rmSync(staging, { recursive: true });
}
