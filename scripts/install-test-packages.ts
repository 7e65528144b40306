// Installs the programs that the tests drive and this machine lacks.
import { spawnSync } from 'node:child_process';
import { findProgram } from '../extensions/hub/base/process/programs.ts';
import { condaFolder, findOllama, missingPackages, testPackages } from './test-packages.ts';

const missing = [...new Set(Object.keys(testPackages).flatMap(missingPackages))];

function apt(...args: string[]): boolean {
  const elevate = process.getuid?.() === 0 ? [] : ['sudo'];
  const [program = '', ...rest] = [
    ...elevate,
    'env',
    'DEBIAN_FRONTEND=noninteractive',
    'apt-get',
    '-qq',
    ...args,
  ];
  return spawnSync(program, rest, { stdio: ['inherit', 'ignore', 'inherit'] }).status === 0;
}

if (missing.length > 0) {
  console.error(`Installing ${missing.join(', ')}`);
  const options = ['--yes', '--no-install-recommends', '--option=Dpkg::Options::=--force-unsafe-io'];
  if (!(apt('update') && apt('install', ...options, ...missing))) {
    console.error('They could not be installed. This needs Debian, and root or sudo.');
    process.exit(1);
  }
}

if (!findOllama() && findProgram('micromamba')) {
  console.error('Installing ollama');
  const args = [
    'create',
    '--yes',
    '--quiet',
    '--prefix',
    condaFolder,
    '--channel',
    'conda-forge',
    'ollama=*=cpu*',
  ];
  process.exitCode = spawnSync('micromamba', args, { stdio: ['inherit', 'ignore', 'inherit'] }).status ?? 1;
}
