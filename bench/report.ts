export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];
}

export function formatPercentiles(milliseconds) {
  return `p50 ${percentile(milliseconds, 0.5).toFixed(1)} ms, p95 ${percentile(milliseconds, 0.95).toFixed(1)} ms`;
}

/** Prints a measurement. A missed target fails the run. */
export function report(measure, figure, target, met) {
  const verdict = target === undefined ? '    ' : met ? 'ok  ' : 'MISS';
  console.log(`${verdict} ${measure}: ${figure}${target === undefined ? '' : ` (target ${target})`}`);
  if (target !== undefined && !met) process.exitCode = 1;
}

/** Returns how long a task takes, in milliseconds. */
export async function timed(task) {
  const started = performance.now();
  await task();
  return performance.now() - started;
}
