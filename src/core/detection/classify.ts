import { isFlatYaml } from './configuration.ts';
import { featuresOf } from './features.ts';
import type { Hints } from './hints.ts';
import { isJson } from './json.ts';
import { logType } from './logs.ts';
import { declaredType, hasDiffHeader, isDockerfile, unmarkedLines } from './markers.ts';
import { type Model, modelTypes, predict } from './model.ts';
import { likeliest } from './odds.ts';
import { isForPeople } from './prose.ts';
import { type Sample, sampleOf } from './sample.ts';
import { showsSigns } from './signs.ts';
import { typedStatements } from './statements.ts';
import { tableType } from './tables.ts';
import { type Detection, detectionOf, type TypeId } from './types.ts';
import { valueType } from './values.ts';

/** Above this chance of prose a clip stays text, whatever else is likelier. One or two lines show little. */
const maxProseChance = { short: 0.02, long: 0.03 };
/** Below this, it is code of some kind, but any extension would be a guess. */
const minConfidence = { short: 0.6, long: 0.25 };
const grammarConfidence = 0.95;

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
  // Where the rest is Markdown, the marks are more likely its bullets.
  const isBulleted =
    changed?.typeId === 'markup.markdown' && !sample.lines.some((line) => /^[+-]\S/.test(line));
  if (changed && changed.group !== 'text' && !isBulleted) return detectionOf('code.diff', grammarConfidence);
  const weighed = weigh(sample, hints, loadModel());
  return weighed.group === 'text' && isFlatYaml(sample)
    ? detectionOf('data.yaml', grammarConfidence)
    : weighed;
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
  const size = sample.filled.length < 3 ? 'short' : 'long';
  // Settled before hints are read, so that none can turn prose into code.
  const prose = chances.get('text.plain') ?? 0;
  if (prose > maxProseChance[size]) return detectionOf('text.plain', prose);
  const [best, chance] = likeliest(chances, sample, hints);
  const believed = chance >= minConfidence[size] && showsSigns(sample, best) && !isForPeople(sample, best);
  return believed ? detectionOf(best, chance) : detectionOf('text.plain', prose);
}
