import { dayMs, hourMs } from '../text/time.ts';

export type Reading = [at: number, freeBytes: number];

export interface Forecast {
  trend: 'filling' | 'steady' | 'unknown';
  bytesPerDay?: number;
  daysUntilFull?: number;
}

const keptMs = 14 * dayMs;
const horizonDays = 3650;

/** Keeps one reading an hour, and always the latest. */
export function addReading(readings: Reading[], reading: Reading): Reading[] {
  const kept = readings.filter(([at]) => at < reading[0] && at > reading[0] - keptMs);
  const [before, last] = kept.slice(-2);
  if (before && last && last[0] - before[0] < hourMs) kept.pop();
  return [...kept, reading];
}

/** Fits a least-squares line to the readings, and extends it to the day when no space is left. */
export function forecastOf(readings: Reading[]): Forecast {
  const [first, last] = [readings[0], readings.at(-1)];
  if (!first || !last || last[0] - first[0] < hourMs) return { trend: 'unknown' };
  const mean = (index: 0 | 1): number =>
    readings.reduce((sum, reading) => sum + reading[index], 0) / readings.length;
  const [meanAt, meanFree] = [mean(0), mean(1)];
  const covariance = readings.reduce((sum, [at, free]) => sum + (at - meanAt) * (free - meanFree), 0);
  const variance = readings.reduce((sum, [at]) => sum + (at - meanAt) ** 2, 0);
  const bytesPerDay = Math.round((-covariance / variance) * dayMs);
  if (bytesPerDay <= 0 || last[1] / bytesPerDay > horizonDays) return { trend: 'steady' };
  return { trend: 'filling', bytesPerDay, daysUntilFull: Math.ceil(last[1] / bytesPerDay) };
}
