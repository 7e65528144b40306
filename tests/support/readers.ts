import { readdirSync, readFileSync } from 'node:fs';
import { eventually, isAlive } from './scope.ts';

/** The process ids of an instance's readers, whoever their parent is by now. */
export function readersOf(instance) {
  const isReader = (pid) => {
    try {
      return (
        readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes('dist/reader.js') &&
        readFileSync(`/proc/${pid}/environ`, 'utf8').includes(`SMRTHUB_HOME=${instance.home}\0`)
      );
    } catch {
      return false;
    }
  };
  return readdirSync('/proc')
    .map(Number)
    .filter((pid) => pid && isReader(pid) && isAlive(pid));
}

export function nextReader(instance, known = []) {
  return eventually(() => readersOf(instance).find((pid) => !known.includes(pid)));
}
