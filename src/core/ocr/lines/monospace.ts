import { heightOf, widthOf } from '../pixels/blobs.ts';
import { best, quantile, sum } from '../statistics.ts';
import type { Row } from './rows.ts';

// A cell's width in ascents, from Iosevka to Courier.
const [minPitch, maxPitch] = [0.58, 1.12];
const minAgreement = 0.72;
const minEvidence = 9;
const sampleRows = 12;

interface Fit {
  /** 1 when every letter stands in the middle of a cell, near 0 when they fall anywhere. */
  agreement: number;
  origin: number;
  count: number;
}

/** Gives a grid to each row whose letters stand at even intervals. */
export function findGrids(rows: Row[]): void {
  let open = rows.filter((row) => centresOf(row, row.ascent).length > 0);
  // Each round settles the rows of one font size.
  for (let round = 0; round < 6 && open.length > 0; round++) {
    const { ascent } = best(open, (row) => sum(row.phrases.map(({ blobs }) => blobs.length))) as Row;
    const alike = open.filter((row) => row.ascent > ascent * 0.72 && row.ascent < ascent * 1.3);
    open = open.filter((row) => !alike.includes(row));
    const pitch = commonPitch(alike, ascent);
    if (pitch) assignGrids(alike, pitch);
  }
}

/** The middle of each blob that is a single letter. */
function centresOf(row: Row, pitch: number): number[] {
  const blobs = row.phrases.flatMap((phrase) => phrase.blobs);
  const single = blobs.filter((blob) => widthOf(blob) <= pitch * 1.15 + 1 && widthOf(blob) >= pitch * 0.3 && heightOf(blob) > row.ascent * 0.5);
  return single.map(({ left, right }) => (left + right) / 2);
}

function fit(centres: number[], pitch: number): Fit {
  let [x, y] = [0, 0];
  for (const centre of centres) {
    x += Math.cos((centre / pitch) * 2 * Math.PI);
    y += Math.sin((centre / pitch) * 2 * Math.PI);
  }
  return { agreement: Math.hypot(x, y) / Math.max(1, centres.length), origin: (Math.atan2(y, x) / (2 * Math.PI) - 0.5) * pitch, count: centres.length };
}

/** How far a fit is beyond what chance gives that many letters. */
function evidenceOf({ agreement, count }: Fit): number {
  return agreement < minAgreement ? 0 : Math.max(0, agreement * count - 2 * Math.sqrt(count));
}

function commonPitch(rows: Row[], ascent: number): number | undefined {
  const usable = rows.map((row) => centresOf(row, ascent)).filter((centres) => centres.length >= 5);
  const stride = Math.ceil(usable.length / sampleRows);
  const samples = usable.filter((_, index) => index % stride === 0).map((centres) => centres.sort((a, b) => a - b).slice(0, 48));
  if (samples.length === 0) return undefined;
  const span = quantile(samples.map((centres) => (centres.at(-1) as number) - (centres[0] as number)), 0.9);
  // Fine enough that the grid slips by a twelfth of a cell along a row.
  const ratio = 1 + Math.max(0.0008, ascent / span / 15);
  const pitches: number[] = [];
  for (let pitch = ascent * minPitch; pitch < ascent * maxPitch; pitch *= ratio) pitches.push(pitch);
  const evidence = (pitch: number): number => sum(samples.map((centres) => evidenceOf(fit(centres, pitch))));
  const pitch = best(pitches, evidence) as number;
  return evidence(pitch) >= minEvidence ? pitch : undefined;
}

function assignGrids(rows: Row[], roughPitch: number): void {
  const centres = rows.map((row) => centresOf(row, roughPitch));
  const finer = Array.from({ length: 21 }, (_, step) => roughPitch * (1 + (step - 10) * 0.0004));
  const pitch = best(finer, (candidate) => sum(centres.slice(0, sampleRows * 2).map((row) => evidenceOf(fit(row, candidate))))) as number;
  const fits = centres.map((row) => fit(row, pitch));
  const isSure = (found: Fit): boolean => found.count >= 8 && found.agreement >= minAgreement;
  const sure = rows.flatMap((row, index) => (isSure(fits[index] as Fit) ? { row, origin: (fits[index] as Fit).origin } : []));
  const baselineOf = (row: Row): number => row.phrases[0]?.baseline ?? 0;

  for (const [index, row] of rows.entries()) {
    const own = fits[index] as Fit;
    // A short row proves nothing by itself, but may stand on its neighbour's grid.
    const neighbour = best(sure, (other) => -Math.abs(baselineOf(other.row) - baselineOf(row)));
    const isClose = neighbour && Math.abs(baselineOf(neighbour.row) - baselineOf(row)) < row.ascent * 14;
    const inStep = isClose && (own.count === 0 || Math.cos(((own.origin - neighbour.origin) / pitch) * 2 * Math.PI) * own.agreement > 0.35);
    if (isSure(own)) row.grid = { pitch, origin: own.origin };
    else if (inStep) row.grid = { pitch, origin: neighbour.origin };
  }
}
