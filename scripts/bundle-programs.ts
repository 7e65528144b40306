import { rmSync } from 'node:fs';
import { build, type Rolldown } from 'vite';
import { entryPoints } from '../extensions/hub/base/installation.ts';
import manifest from '../package.json' with { type: 'json' };

// Users wait for these programs to start, so each is bundled alone. Shared chunks would split each into about
// eighty files.
const startupCritical = ['launcher', 'extension', 'start', 'client', 'cli', 'hub'];
// These are so small that even a second file shows in their time.
const singleFile = ['launcher', 'extension', 'client'];

/** An `import` of one of Node's modules loads all that it exports lazily too, such as streams and Web Crypto. */
const lazyBuiltins: Rolldown.Plugin = {
  name: 'lazy-builtins',
  renderChunk: (code) =>
    code.replace(
      /^import \{([^}]*)\} from ("node:[\w/]+");$/gm,
      (_, names: string, module: string) =>
        `const {${names.replaceAll(' as ', ': ')}} = process.getBuiltinModule(${module});`,
    ),
};

async function bundle(
  group: string,
  input: Record<string, string>,
  codeSplitting?: Rolldown.CodeSplittingOptions | false,
): Promise<void> {
  await build({
    configFile: false,
    logLevel: 'warn',
    plugins: startupCritical.includes(group) ? [lazyBuiltins] : [],
    // Everything but the runtime dependencies is bundled, which halves load time and memory.
    ssr: { noExternal: true, external: Object.keys(manifest.dependencies) },
    build: {
      ssr: true,
      target: 'node20',
      // Parsing is a tenth of the client's time. The others keep their names for stack traces.
      minify: group === 'client',
      outDir: 'dist',
      emptyOutDir: false,
      copyPublicDir: false,
      license: { fileName: `licences/${group}.md` },
      rolldownOptions: {
        input,
        // A module may be loaded late by one program and at once by another.
        checks: { ineffectiveDynamicImport: false },
        // The client runs only beside a hub, so it never opens one.
        external: group === 'client' ? [/command-hub\.ts$/] : [],
        output: {
          chunkFileNames: `chunks/${group}-[name]-[hash].js`,
          codeSplitting,
          // Comments are stripped, because V8 keeps the source in memory.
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
  await bundle('shared', Object.fromEntries(programs.filter(([name]) => !startupCritical.includes(name))));
  for (const [name, source] of programs.filter(([name]) => startupCritical.includes(name))) {
    // The entry stays in its own chunk: it has a top-level await, so a later chunk that imported it would
    // deadlock.
    const test = (id: string): boolean => !id.endsWith(source);
    await bundle(
      name,
      { [name]: source },
      !singleFile.includes(name) && {
        includeDependenciesRecursively: false,
        groups: [{ name: 'first', tags: ['$initial'], test }],
      },
    );
  }
}
