#!/usr/bin/env node
// An `import` of node:fs would load all of Node's streams first.
const { existsSync } = process.getBuiltinModule('node:fs');

const launcher = new URL('../dist/launcher.js', import.meta.url);
if (existsSync(launcher)) {
  await import(launcher.href);
} else {
  process.stderr.write('smrthub: This checkout has not been built. Run "npm run build".\n');
  process.exitCode = 1;
}
