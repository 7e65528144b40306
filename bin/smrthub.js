#!/usr/bin/env node
import { existsSync } from 'node:fs';

const launcher = new URL('../dist/launcher.js', import.meta.url);
if (existsSync(launcher)) {
  await import(launcher.href);
} else {
  process.stderr.write('smrthub: This checkout has not been built. Run "npm run build".\n');
  process.exitCode = 1;
}
