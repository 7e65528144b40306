/**
 * The coefficients that bring each row's terms nearest to its target. `ridge` pulls each towards zero, which keeps
 * the ones that the rows say little about small.
 */
export function leastSquares(rows: { terms: number[]; target: number }[], ridge: number[]): number[] {
  const size = ridge.length;
  const system = ridge.map((penalty, index) =>
    Array.from({ length: size + 1 }, (_, at) => (at === index ? penalty + 1e-9 : 0)),
  );
  for (const { terms, target } of rows)
    for (const [index, equation] of system.entries())
      for (let at = 0; at <= size; at++)
        (equation[at] as number) += (terms[index] as number) * (terms[at] ?? target);
  // The system is positive definite, so elimination needs no pivoting.
  for (const [index, pivot] of system.entries()) {
    for (const equation of system) {
      const factor = equation === pivot ? 0 : (equation[index] as number) / (pivot[index] as number);
      for (let at = index; at <= size; at++) (equation[at] as number) -= factor * (pivot[at] as number);
    }
  }
  return system.map((equation, index) => (equation[size] as number) / (equation[index] as number));
}

export function dot(a: number[], b: number[]): number {
  return a.reduce((total, value, index) => total + value * (b[index] as number), 0);
}
