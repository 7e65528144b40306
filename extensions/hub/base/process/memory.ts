const checkEveryMs = 5000;
const idleBelow = 0.01;
const minHeapGrowthBytes = 2 << 20;
// Trimming loads koffi, which takes memory too, so it waits until the process has grown this much.
const minRssGrowthBytes = 8 << 20;

let trim: ((pad: number) => unknown) | undefined;
let collect: ((options: object) => void) | undefined;

export function collectGarbage(options: { flavor?: 'last-resort' } = {}): void {
  if (!collect) process.getBuiltinModule('node:v8').setFlagsFromString('--expose-gc');
  collect ??= process.getBuiltinModule('node:vm').runInNewContext('gc');
  collect?.({ type: 'major', execution: 'sync', ...options });
}

/**
 * Makes V8 release the heap that it grew while busy, once the process is idle. That also discards compiled
 * code, so `warmUp` is called afterwards.
 */
export function releaseMemoryWhenIdle(warmUp: () => void): void {
  // Starting up leaves garbage too.
  let settledBytes = 0;
  const startBytes = process.memoryUsage.rss();
  let activity = performance.eventLoopUtilization();

  setInterval(() => {
    const { utilization } = performance.eventLoopUtilization(activity);
    activity = performance.eventLoopUtilization();
    if (utilization > idleBelow || process.memoryUsage().heapTotal < settledBytes + minHeapGrowthBytes)
      return;
    collectGarbage({ flavor: 'last-resort' });
    warmUp();
    settledBytes = process.memoryUsage().heapTotal;
    if (process.platform === 'linux' && process.memoryUsage.rss() > startBytes + minRssGrowthBytes)
      trimMalloc().catch(() => {});
  }, checkEveryMs).unref();
}

/**
 * glibc keeps freed pages that lie below a live allocation until it is told to trim. Other C libraries lack
 * this call.
 */
async function trimMalloc(): Promise<void> {
  const { default: koffi } = await import('koffi');
  trim ??= koffi.load('libc.so.6').func('int malloc_trim(size_t pad)');
  trim(0);
}
