import { rmSync } from 'node:fs';
import { build, type Rolldown } from 'vite';
import { entryPoints } from '../extensions/hub/base/installation.ts';
import manifest from '../package.json' with { type: 'json' };

// A person waits while these start. Chunks shared with the rest would cut each into some eighty small files.
const awaited = ['start', 'cli', 'hub'];

async function bundle(
  group: string,
  input: Record<string, string>,
  codeSplitting?: Rolldown.CodeSplittingOptions,
): Promise<void> {
  await build({
    configFile: false,
    logLevel: 'warn',
    // All but the package's own dependencies is bundled, which halves the time and memory that loading it takes.
    ssr: { noExternal: true, external: Object.keys(manifest.dependencies) },
    build: {
      ssr: true,
      target: 'node20',
      outDir: 'dist',
      emptyOutDir: false,
      copyPublicDir: false,
      license: { fileName: `licences/${group}.md` },
      rolldownOptions: {
        input,
        output: {
          chunkFileNames: `chunks/${group}-[name]-[hash].js`,
          codeSplitting,
          // V8 keeps the source in memory.
          comments: { legal: true, annotation: false, jsdoc: false },
        },
      },
    },
  });
}

/** Bundles every entry point into an emptied `dist`. */
export async function bundlePrograms(): Promise<void> {
  rmSync('dist', { recursive: true, force: true });
  const programs = Object.entries(entryPoints);
  await bundle('shared', Object.fromEntries(programs.filter(([name]) => !awaited.includes(name))));
  for (const [name, source] of programs.filter(([name]) => awaited.includes(name))) {
    // The entry stays apart: it awaits at its top level, and a later chunk that imported it would wait for ever.
    const test = (id: string): boolean => !id.endsWith(source);
    await bundle(
      name,
      { [name]: source },
      { includeDependenciesRecursively: false, groups: [{ name: 'first', tags: ['$initial'], test }] },
    );
  }
}
