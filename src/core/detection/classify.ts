import { breaksToml } from './configuration.ts';
import { featuresOf } from './features.ts';
import { type Hints, hintWeights } from './hints.ts';
import { isJson } from './json.ts';
import { logType } from './logs.ts';
import { declaredType, hasDiffHeader, isDockerfile, unmarkedLines } from './markers.ts';
import { type Model, modelTypes, predict } from './model.ts';
import { type Sample, sampleOf } from './sample.ts';
import { isMostlySentences, showsSigns } from './signs.ts';
import { typedStatements } from './statements.ts';
import { tableType } from './tables.ts';
import { type Detection, detectionOf, type TypeId } from './types.ts';
import { valueType } from './values.ts';

/** Above this chance of prose a clip stays text, whatever else is likelier. One or two lines show little. */
const maxProseChance = { short: 0.02, long: 0.12 };
/** Below this, it is code of some kind, but any extension would be a guess. */
const minConfidence = { short: 0.6, long: 0.25 };
const grammarConfidence = 0.95;
/** Whatever speaks for JavaScript also fits a TypeScript file, and so with C and C++. */
const subsets = new Map<TypeId, TypeId>([
  ['code.typescript', 'code.javascript'],
  ['code.cpp', 'code.c'],
]);

/** The model is asked for only when no grammar settles the matter. */
export function classify(text: string, hints: Hints, loadModel: () => Model): Detection {
  const sample = sampleOf(text);
  if (sample.filled.length === 0) return detectionOf('text.plain', 0);
  const certain =
    declaredType(sample) ??
    (hasDiffHeader(sample) ? 'code.diff' : undefined) ??
    (isJson(text, sample) ? 'data.json' : undefined) ??
    valueType(sample);
  if (certain) return detectionOf(certain, 1);
  const likely = patternType(sample);
  if (likely) return detectionOf(likely, grammarConfidence);
  const unmarked = unmarkedLines(sample);
  const changed = unmarked && weigh(sampleOf(unmarked.join('\n')), {}, loadModel());
  if (changed && changed.group !== 'text') return detectionOf('code.diff', grammarConfidence);
  return weigh(sample, hints, loadModel());
}

function patternType(sample: Sample): TypeId | undefined {
  const table = tableType(sample);
  // A CSV's rows may start with times, and a log's fields may be set apart by tabs.
  if (table === 'data.csv') return table;
  return logType(sample) ?? table ?? (isDockerfile(sample) ? 'code.dockerfile' : typedStatements(sample));
}

function weigh(sample: Sample, hints: Hints, model: Model): Detection {
  const probabilities = predict(model, featuresOf(sample.lines));
  const chances = new Map(modelTypes.map((typeId, at) => [typeId, probabilities[at] ?? 0]));
  const chanceOf = (typeId: TypeId): number => chances.get(typeId) ?? 0;
  const size = sample.filled.length < 3 ? 'short' : 'long';
  // Settled before hints are read, so that none can turn prose into code.
  const prose = chanceOf('text.plain');
  if (prose > maxProseChance[size]) return detectionOf('text.plain', prose);
  if (chanceOf('data.toml') > 0.01 && breaksToml(sample)) {
    chances.set('data.ini', chanceOf('data.ini') + chanceOf('data.toml'));
    chances.delete('data.toml');
  }
  const weights = hintWeights(hints);
  for (const [typeId, weight] of weights) {
    const subset = subsets.get(typeId);
    chances.set(typeId, (chanceOf(typeId) + (subset ? chanceOf(subset) : 0)) * weight);
  }
  const total = [...chances.values()].reduce((sum, chance) => sum + chance, 0);
  const [best, chance] = [...chances].reduce((leader, each) => (each[1] > leader[1] ? each : leader));
  const believed =
    chance / total >= minConfidence[size] && showsSigns(sample, best) && !isMostlySentences(sample, best);
  return believed ? detectionOf(best, chance / total) : detectionOf('text.plain', prose);
}
