import { breaksToml, isSectioned } from './configuration.ts';
import { type Hints, hintWeights } from './hints.ts';
import { type Sample, shareOf } from './sample.ts';
import type { TypeId } from './types.ts';

/** Whatever speaks for JavaScript also fits a TypeScript file, and so with C and C++. */
const subsets = new Map<TypeId, TypeId>([
  ['code.typescript', 'code.javascript'],
  ['code.cpp', 'code.c'],
]);
const onlyInCpp =
  /^(?:class \w+.*\{|template ?<|namespace \w|(?:public|private|protected):)|^[^"/*]*(?:\w::~?\w|\bnullptr\b|_cast<|= new \w)/;

/** The likeliest type and its chance, once grammar and hints have had their say on the model's chances. */
export function likeliest(
  fromModel: ReadonlyMap<TypeId, number>,
  sample: Sample,
  hints: Hints,
): [TypeId, number] {
  const sectioned = isSectioned(sample);
  const chances = new Map([...fromModel].filter(([typeId]) => !sectioned || /\.(?:ini|toml)$/.test(typeId)));
  const chanceOf = (typeId?: TypeId): number => (typeId && chances.get(typeId)) ?? 0;
  const hand = (from: TypeId, to: TypeId): void => {
    chances.set(to, chanceOf(to) + chanceOf(from));
    chances.delete(from);
  };
  if (breaksToml(sample)) hand('data.toml', 'data.ini');
  if (shareOf(sample.filled, onlyInCpp) > 0) hand('code.c', 'code.cpp');
  for (const [typeId, weight] of hintWeights(hints))
    chances.set(typeId, (chanceOf(typeId) + chanceOf(subsets.get(typeId))) * weight);
  const total = [...chances.values()].reduce((sum, chance) => sum + chance, 0);
  const [best, chance] = [...chances].reduce((leader, each) => (each[1] > leader[1] ? each : leader));
  return [best, chance / total];
}
