import { open } from 'node:fs/promises';
import { logFile } from '../logs/logger.ts';
import { components, type Paths } from '../system/paths.ts';

const tailBytes = 16 * 1024;

/** The latest lines of all components, oldest first. */
export async function recentLogLines(paths: Paths, count: number): Promise<string[]> {
  const tails = components.map(async (component) => {
    const lines = await tailOf(logFile(paths, component)).catch(() => []);
    return lines.map((line) => line.replace(/^\S+ \S+/, `$& [${component}]`));
  });
  // Each line starts with its time.
  return (await Promise.all(tails)).flat().sort().slice(-count);
}

async function tailOf(path: string): Promise<string[]> {
  const file = await open(path);
  try {
    const position = Math.max(0, (await file.stat()).size - tailBytes);
    const { buffer, bytesRead } = await file.read({ buffer: Buffer.alloc(tailBytes), position });
    return buffer
      .toString('utf8', 0, bytesRead)
      .split('\n')
      .slice(position > 0 ? 1 : 0, -1);
  } finally {
    await file.close();
  }
}
