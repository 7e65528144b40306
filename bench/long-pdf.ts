import { bin, createInstance } from '../tests/support/instance.ts';
import { line, text, writePdf } from '../tests/support/pdf.ts';
import { start } from '../tests/support/scope.ts';
import { peakMegabytes } from './processes.ts';
import { proseGenerator } from './prose.ts';
import { report } from './report.ts';

export default async function longPdf() {
  const instance = createInstance();
  const prose = proseGenerator(5);
  const page = () => {
    const lines = Array.from({ length: 50 }, (_, row) =>
      text(prose.text(80).replaceAll('é', 'e'), 60, 50 + row * 13, 10),
    );
    return { content: [...lines, line(60, 720, 550, 720)].join('\n') };
  };

  async function peakFor(pageCount) {
    const file = instance.file(`${pageCount}.pdf`, writePdf(Array.from({ length: pageCount }, page)));
    const command = start(process.execPath, [bin, 'extract', '--json', file], {
      env: instance.env,
      stdio: 'ignore',
    });
    return peakMegabytes(command);
  }

  const [short, long] = [await peakFor(50), await peakFor(500)];
  const figure = `${(long / short).toFixed(2)}× (${long.toFixed(0)} MB against ${short.toFixed(0)} MB PSS)`;
  report('Peak memory, 500 pages against 50', figure, '≤ 1.2×, ≤ 800 MB', long <= short * 1.2 && long <= 800);
}
