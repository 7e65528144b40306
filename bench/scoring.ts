import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../extensions/hub/base/installation.ts';
import { bin, createInstance } from '../tests/support/instance.ts';
import { run } from '../tests/support/scope.ts';

export const corpus = join(packageRoot, '../shared/corpus');
const scorer = join(packageRoot, '../shared/tools/score.py');

export const hasCorpus = existsSync(corpus) && existsSync(scorer);

const tessdata = process.env.TESSDATA_PREFIX ?? '/usr/share/tesseract-ocr/5/tessdata';
export const modelOf = (code) => join(tessdata, `${code}.traineddata`);

/** Runs the scorer on a folder, for SmrtHub or for another command. */
export async function score(kind, folder, command = [process.execPath, bin], { env } = createInstance()) {
  const { status, stdout, stderr } = await run('python3', [scorer, kind, folder, ...command], {
    env,
    timeout: 900_000,
  });
  if (status !== 0) throw new Error(`The scorer failed: ${stderr}`);
  return JSON.parse(stdout.trim().split('\n').at(-1));
}
