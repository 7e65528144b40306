import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { createInstance } from '../tests/support/instance.ts';
import { temporaryFolder } from '../tests/support/scope.ts';
import { report } from './report.ts';
import { producers } from './samples/producers.ts';
import { statementOf } from './samples/statements.ts';
import { scoreCells } from './table-cells.ts';

/** The layout was tuned on the seeds below this one. */
const firstSeed = Number(process.env.SEED ?? 1000);
const filesPerProducer = 30;
const target = 0.95;

/** Table cells in bank statements and reports that four real programs have set. */
export default async function statements() {
  const [instance, folder] = [createInstance(), temporaryFolder()];
  const all = [];
  const tell = (measure, scores, goal) => {
    const [precision, recall] = ['precision', 'recall'].map(
      (key) => scores.reduce((sum, score) => sum + score[key], 0) / scores.length,
    );
    const figure = `precision ${precision.toFixed(3)}, recall ${recall.toFixed(3)} (${scores.length} files)`;
    report(measure, figure, goal, Math.min(precision, recall) >= target);
  };
  for (const [index, [producer, produce]] of Object.entries(producers).entries()) {
    const seeds = Array.from(
      { length: filesPerProducer },
      (_, at) => firstSeed + index * filesPerProducer + at,
    );
    const samples = seeds.map((seed) => ({ ...statementOf(seed), name: `${producer}-${seed}` }));
    await produce(samples, folder).catch(() => {});
    const files = samples.map(({ name }) => join(folder, `${name}.pdf`));
    if (!files.every(existsSync)) {
      report(`Table cells, ${producer}`, 'not measured, as that program is absent or failed');
      continue;
    }
    const documents = await instance.json(['extract', ...files], { timeout: 600_000 });
    const scores = documents.map((document, at) => scoreCells(document, samples[at].cells));
    tell(`Table cells, ${producer}`, scores);
    all.push(...scores);
  }
  tell('Table cells in statements and reports', all, `≥ ${target} each`);
}
