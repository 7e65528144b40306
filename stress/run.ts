// Runs the scenarios named as arguments, or all of them. The seed fixes the work and the intended timing of
// each fault, but where a fault lands also depends on the machine.

import { parseArgs } from 'node:util';
import { report } from '../bench/report.ts';
import { Unmet } from '../tests/support/needs.ts';
import { scoped } from '../tests/support/scope.ts';
import { scenarios, sizes } from './scenarios.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seed: { type: 'string', default: '1' },
    kills: { type: 'string' },
    short: { type: 'boolean' },
    encrypted: { type: 'boolean' },
  },
});
const names = positionals.length > 0 ? positionals : Object.keys(scenarios);
const size = sizes[values.short ? 'short' : 'full'];
const options = {
  ...size,
  seed: Number(values.seed),
  encrypted: values.encrypted,
  ...(values.kills && {
    kills: Number(values.kills),
    switchKills: Number(values.kills),
    updateKills: Number(values.kills),
  }),
};
if (
  names.some((name) => !Object.hasOwn(scenarios, name)) ||
  !Number.isInteger(options.seed) ||
  !(options.kills > 0)
) {
  console.error(
    `Usage: npm run stress -- [--seed N] [--kills N] [--short] [--encrypted] [${Object.keys(scenarios).join('|')}]…`,
  );
  process.exit(2);
}

console.log(`Seed ${options.seed}`);
for (const name of names) {
  try {
    const started = performance.now();
    await scoped(() => scenarios[name](options));
    report(name, `${((performance.now() - started) / 1000).toFixed(0)} s`, 'nothing lost', true);
  } catch (error) {
    if (error instanceof Unmet) report(name, `not tried. ${error.message}`);
    else report(name, `${error.stack}\n${error.details ?? ''}`, 'nothing lost', false);
  }
}
