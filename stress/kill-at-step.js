// Preloaded into an update's processes. It notes each change that they make to a name on the disk, and kills the
// process just before the change that KILL_AT_STEP gives. A kill at a random time would seldom fall between two.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const { STEP_LOG: log, KILL_AT_STEP: fatalStep } = process.env;

function step() {
  fs.appendFileSync(log, '.');
  if (fs.statSync(log).size === Number(fatalStep)) process.kill(process.pid, 'SIGKILL');
}

if (/update-(?:worker|switch)\.js$/.test(process.argv[1] ?? '')) {
  for (const [owner, name] of [
    [fs, 'renameSync'],
    [fs, 'rmSync'],
    [fs.promises, 'rename'],
    [fs.promises, 'copyFile'],
  ]) {
    const original = owner[name];
    owner[name] = (...args) => {
      step();
      return original(...args);
    };
  }
  syncBuiltinESMExports();
}
