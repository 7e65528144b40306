// Runs each test file in a process of its own, so that each can have its own X server.
//   WORD…       only the files whose path has one of these words
//   --unit      only the files that start neither the built command nor a desktop
//   --no-skips  a test that lacks a Debian package fails
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, sep } from 'node:path';
import { parseArgs, stripVTControlCharacters } from 'node:util';

const fileTimeoutMs = 420_000;
// They go first, so that the run does not end with one worker idle.
const slowest = /packaging|gnome|kde|windows\.test|stress|protocols/;
const { values: flags, positionals: filters } = parseArgs({
  options: { unit: { type: 'boolean' }, 'no-skips': { type: 'boolean' } },
  allowPositionals: true,
});
const files = readdirSync(import.meta.dirname, { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.test.ts'))
  .map((path) => path.replaceAll(sep, '/'))
  .filter((path) => filters.length === 0 || filters.some((filter) => path.includes(filter)))
  .filter((path) => !flags.unit || isUnit(join(import.meta.dirname, path)))
  .sort((a, b) => Number(slowest.test(b)) - Number(slowest.test(a)) || a.localeCompare(b));
// The tests start the command thousands of times.
const compileCache = mkdtempSync(join(tmpdir(), 'smrthub-compiled-'));
const totals = { passed: 0, failed: 0, skipped: 0 };
const failures = [];
const [missingPackages, missingOthers] = [new Set(), new Set()];

/** The command, the desktops and the browser are all started through support/instance.ts. */
function isUnit(file) {
  const helpers = [...readFileSync(file, 'utf8').matchAll(/ from '(\.[^']+\.ts)';$/gm)]
    .map(([, path]) => join(dirname(file), path))
    .filter((path) => !path.includes(`${sep}extensions${sep}`));
  return !file.endsWith(join('support', 'instance.ts')) && helpers.every(isUnit);
}

function tally(file, output, exitCode) {
  const count = (label) => Number(new RegExp(`^  ${label}: +(\\d+)$`, 'm').exec(output)?.[1] ?? 0);
  let [passed, failed, skipped] = [count('Passed'), count('Total') - count('Passed'), 0];
  // support/scope.ts prints these lines. To uvu, a test that lacked something has passed.
  for (const [, scope, needs] of output.matchAll(/^Unmet by the (test|file): (.+)$/gm)) {
    const { packages, other } = JSON.parse(needs);
    const tests = scope === 'test' ? 1 : testsWrittenIn(file);
    if (scope === 'test') passed--;
    if (flags['no-skips'] && packages.length > 0) failed += tests;
    else skipped += tests;
    for (const name of packages) missingPackages.add(name);
    if (other) missingOthers.add(other);
  }
  // A test is skipped only for a stated need, so one that uvu was told to skip is a fault.
  failed += count('Skipped');
  return { passed, skipped, failed: failed || Number(exitCode !== 0 || passed + skipped === 0) };
}

/** A file that cannot be set up declares no tests, so they are counted in its source. */
function testsWrittenIn(file) {
  return readFileSync(join(import.meta.dirname, file), 'utf8').match(/(?<![.\w])test\(/g)?.length ?? 1;
}

async function runFile(file) {
  const started = performance.now();
  // A file that leaks a timer, a socket or a child never exits, and fails here.
  const child = spawn(process.execPath, [join(import.meta.dirname, file)], {
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: fileTimeoutMs,
    env: { ...process.env, NODE_COMPILE_CACHE: compileCache },
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (chunk) => {
      output += chunk;
    });
  }
  const [code] = await once(child, 'close');
  const { passed, failed, skipped } = tally(file, stripVTControlCharacters(output), code);
  totals.passed += passed;
  totals.failed += failed;
  totals.skipped += skipped;
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  console.log(
    `${failed ? 'FAIL' : passed ? 'ok  ' : 'skip'} ${file} (${passed} ok${skipped ? `, ${skipped} not run` : ''}, ${seconds} s)`,
  );
  if (!failed) return;
  console.log(output);
  const titles = stripVTControlCharacters(output).match(/(?<=^ {3}FAIL {2}).+\n.+/gm) ?? ['did not finish'];
  failures.push(...titles.map((title) => `FAIL ${file}: ${title.slice(0, 400)}`));
}

const waiting = [...files];
await Promise.all(
  // One more than the two cores, because much of a test is waiting.
  [1, 2, 3].map(async () => {
    while (waiting.length > 0) await runFile(waiting.shift());
  }),
);
rmSync(compileCache, { recursive: true, force: true });
const wanted = [
  ...(missingPackages.size > 0
    ? [`Debian packages ("npm run test:install" adds them), among them ${[...missingPackages].join(' ')}`]
    : []),
  ...missingOthers,
];
// A CI service may show only the end of the log.
for (const failure of failures) console.log(failure);
if (wanted.length > 0) console.log(`The tests that did not run need: ${wanted.join('; ')}.`);
console.log(`${totals.passed} passed, ${totals.failed} failed, ${totals.skipped} skipped`);
process.exitCode = totals.failed > 0 || files.length === 0 ? 1 : 0;
