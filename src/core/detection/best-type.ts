import { isInvalidToml, isSectioned } from './configuration.ts';
import { type Hints, hintWeights } from './hints.ts';
import { type Sample, shareOf } from './sample.ts';
import type { TypeId } from './types.ts';

/** JavaScript is valid TypeScript and C is mostly valid C++, so a hint for the superset counts both. */
const subsets = new Map<TypeId, TypeId>([
  ['code.typescript', 'code.javascript'],
  ['code.cpp', 'code.c'],
]);
const onlyInCpp =
  /^(?:class \w+.*\{|template ?<|namespace \w|(?:public|private|protected):)|^[^"/*]*(?:\w::~?\w|\bnullptr\b|_cast<|= new \w)/;

/**
 * Adjusts the model's probabilities by syntax rules and hints, and returns the best type with its
 * probability.
 */
export function bestType(
  fromModel: ReadonlyMap<TypeId, number>,
  sample: Sample,
  hints: Hints,
): [TypeId, number] {
  const sectioned = isSectioned(sample);
  const probabilities = new Map(
    [...fromModel].filter(([typeId]) => !sectioned || /\.(?:ini|toml)$/.test(typeId)),
  );
  const probabilityOf = (typeId?: TypeId): number => (typeId && probabilities.get(typeId)) ?? 0;
  const transfer = (from: TypeId, to: TypeId): void => {
    probabilities.set(to, probabilityOf(to) + probabilityOf(from));
    probabilities.delete(from);
  };
  if (isInvalidToml(sample)) transfer('data.toml', 'data.ini');
  if (shareOf(sample.nonBlank, onlyInCpp) > 0) transfer('code.c', 'code.cpp');
  for (const [typeId, weight] of hintWeights(hints))
    probabilities.set(typeId, (probabilityOf(typeId) + probabilityOf(subsets.get(typeId))) * weight);
  const total = [...probabilities.values()].reduce((sum, probability) => sum + probability, 0);
  const [best, probability] = [...probabilities].reduce((leader, each) =>
    each[1] > leader[1] ? each : leader,
  );
  return [best, probability / total];
}
