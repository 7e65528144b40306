/** A semantic version, such as 1.4.0 or 1.4.0-beta.2. It is also safe as a folder's name. */
export const versionPattern = /^(\d+\.\d+\.\d+)(?:-([\da-z-]+(?:\.[\da-z-]+)*))?$/i;

/** Orders two versions by the rules of Semantic Versioning. The result is negative if `a` is older. */
export function compareVersions(a: string, b: string): number {
  const [, releaseA = '', previewA] = versionPattern.exec(a) ?? [];
  const [, releaseB = '', previewB] = versionPattern.exec(b) ?? [];
  const order = compareDotted(releaseA, releaseB);
  if (order !== 0) return order;
  if (previewA && previewB) return compareDotted(previewA, previewB);
  return Number(!previewA) - Number(!previewB);
}

function compareDotted(a: string, b: string): number {
  const [partsA, partsB] = [a.split('.'), b.split('.')];
  for (const [index, partA] of partsA.entries()) {
    const partB = partsB[index];
    if (partB === undefined) break;
    if (partA === partB) continue;
    const [isNumberA, isNumberB] = [/^\d+$/.test(partA), /^\d+$/.test(partB)];
    if (isNumberA && isNumberB) return Number(partA) - Number(partB);
    if (isNumberA !== isNumberB) return isNumberA ? -1 : 1;
    return partA < partB ? -1 : 1;
  }
  return partsA.length - partsB.length;
}
