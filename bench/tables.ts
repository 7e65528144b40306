import { readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '#core/documents/document.ts';
import { packageRoot } from '../extensions/hub/base/installation.ts';
import { loadDocument } from '../extensions/hub/features/extraction/pdf/load-document.ts';
import { renderGrey } from '../extensions/hub/features/extraction/pdf/rendering.ts';
import { bin, createInstance } from '../tests/support/instance.ts';
import { type PdfPage, writePdf } from '../tests/support/pdf.ts';
import { run, temporaryFolder } from '../tests/support/scope.ts';
import { percentile, report, timed } from './report.ts';
import { corpus, hasCorpus, score } from './scoring.ts';

const samples = join(corpus, 'tables');
const pixelsPerPoint = 200 / 72;
const rounds = 3;
const timeout = 900_000;

const barePdfJs = `
  import { readFileSync } from 'node:fs';
  import { getDocument } from 'pdfjs-dist/legacy/build/pdf.mjs';
  for (const file of process.argv.slice(1)) {
    const data = new Uint8Array(readFileSync(file));
    const task = getDocument({ data, verbosity: 0, standardFontDataUrl: 'node_modules/pdfjs-dist/standard_fonts/' });
    const document = await task.promise;
    for (let number = 1; number <= document.numPages; number++) {
      const page = await document.getPage(number);
      await page.getTextContent();
      await page.getOperatorList();
    }
    await task.destroy();
  }`;

/** Table structure from text layers and from pixels, and the time that born-digital pages take. */
export default async function tables(): Promise<void> {
  if (!hasCorpus) return report('Tables', 'not measured, as the corpus is absent');
  const { env } = createInstance();
  const output = async (args: string[]): Promise<string[]> => {
    const { status, stdout, stderr } = await run(process.execPath, args, { env, cwd: packageRoot, timeout });
    if (status !== 0) throw new Error(`The run failed: ${stderr}`);
    return stdout.trim().split('\n');
  };
  const secondsFor = async (args: string[]): Promise<number> => (await timed(() => output(args))) / 1000;
  const compare = async (measure: string, files: string[], maxRatio: number): Promise<void> => {
    const [own, bare]: [number[], number[]] = [[], []];
    for (let round = 0; round < rounds; round++) {
      own.push(await secondsFor([bin, 'extract', '--json', ...files]));
      bare.push(await secondsFor(['--input-type=module', '--eval', barePdfJs, ...files]));
    }
    const [ours, theirs] = [percentile(own, 0.5), percentile(bare, 0.5)];
    const figure = `${(ours / theirs).toFixed(2)}× (${ours.toFixed(1)} s against ${theirs.toFixed(1)} s, ${files.length} files)`;
    report(measure, figure, `≤ ${maxRatio}×`, ours <= theirs * maxRatio);
  };

  const names = readdirSync(samples).filter((name) => name.endsWith('.pdf'));
  await reportScore('Table F1, text layers', samples, 0.995);
  const files = names.map((name) => join(samples, name));
  const documents = await output([bin, 'extract', '--json', ...files]);
  const isLayerOnly = (line = ''): boolean =>
    JSON.parse(line).pages.every((page: Page) => page.method === 'text-layer');
  await compare(
    'Born-digital PDFs against bare pdf.js, text layers only',
    files.filter((_, at) => isLayerOnly(documents[at])),
    1.6,
  );
  await compare('The same with the files whose pictures need OCR', files, 2);

  const scans = temporaryFolder();
  for (const name of names) {
    writeFileSync(join(scans, name), await rasterised(readFileSync(join(samples, name))));
    const answers = name.replace(/\.pdf$/, '-str.xml');
    symlinkSync(join(samples, answers), join(scans, answers));
  }
  await reportScore('Table F1, rasterised at 200 dpi', scans, 0.75);
}

async function reportScore(measure: string, folder: string, target: number): Promise<void> {
  const { precision, recall, f1 } = await score('tables', folder);
  report(measure, `${f1} (precision ${precision}, recall ${recall})`, `≥ ${target}`, f1 >= target);
}

async function rasterised(bytes: Uint8Array): Promise<Uint8Array> {
  const document = await loadDocument(bytes, Number.MAX_SAFE_INTEGER);
  const pages: PdfPage[] = [];
  for (let number = 1; number <= document.numPages; number++) {
    const page = await document.getPage(number);
    const { width, height } = page.getViewport({ scale: 1 });
    const area = { left: 0, top: 0, right: width, bottom: height };
    const picture = await renderGrey(page, { scale: pixelsPerPoint, turn: 0, area });
    pages.push({ content: `${width} 0 0 ${height} 0 0 cm /Picture Do`, box: [0, 0, width, height], picture });
  }
  await document.loadingTask.destroy();
  return writePdf(pages);
}
