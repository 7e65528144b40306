import { bestType } from './best-type.ts';
import { isFlatYaml } from './configuration.ts';
import { featuresOf } from './features.ts';
import type { Hints } from './hints.ts';
import { isJson } from './json.ts';
import { logType } from './logs.ts';
import { declaredType, hasDiffHeader, isDockerfile, stripDiffMarkers } from './markers.ts';
import { type Model, modelTypes, predict } from './model.ts';
import { isOrdinaryText } from './prose.ts';
import { hasRequiredSyntax } from './required-syntax.ts';
import { type Sample, sampleOf } from './sample.ts';
import { statementType } from './statements.ts';
import { tableType } from './tables.ts';
import { type Detection, detectionOf, type TypeId } from './types.ts';
import { valueType } from './values.ts';

/** A clip stays plain text if its probability of being prose is above this. Short means one or two lines. */
const maxProseProbability = { short: 0.02, long: 0.03 };
/** Below this confidence the language would be a guess, so the clip stays plain text. */
const minConfidence = { short: 0.6, long: 0.25 };
const grammarConfidence = 0.95;

/** Detects the file type of a text. The model is loaded only when no syntax rule decides it. */
export function classify(text: string, hints: Hints, loadModel: () => Model): Detection {
  const sample = sampleOf(text);
  if (sample.nonBlank.length === 0) return detectionOf('text.plain', 0);
  const certain =
    declaredType(sample) ??
    (hasDiffHeader(sample) ? 'code.diff' : undefined) ??
    (isJson(text, sample) ? 'data.json' : undefined) ??
    valueType(sample);
  if (certain) return detectionOf(certain, 1);
  const likely = patternType(sample);
  if (likely) return detectionOf(likely, grammarConfidence);
  const unmarked = stripDiffMarkers(sample);
  const changed = unmarked && classifyByModel(sampleOf(unmarked.join('\n')), {}, loadModel());
  // In Markdown, leading "+" and "-" are more likely bullets than diff markers.
  const isBulleted =
    changed?.typeId === 'markup.markdown' && !sample.lines.some((line) => /^[+-]\S/.test(line));
  if (changed && changed.group !== 'text' && !isBulleted) return detectionOf('code.diff', grammarConfidence);
  const predicted = classifyByModel(sample, hints, loadModel());
  return predicted.group === 'text' && isFlatYaml(sample)
    ? detectionOf('data.yaml', grammarConfidence)
    : predicted;
}

function patternType(sample: Sample): TypeId | undefined {
  const table = tableType(sample);
  // CSV is checked before logs, since its rows may start with times. TSV comes after, since logs may contain
  // tabs.
  if (table === 'data.csv') return table;
  return logType(sample) ?? table ?? (isDockerfile(sample) ? 'code.dockerfile' : statementType(sample));
}

function classifyByModel(sample: Sample, hints: Hints, model: Model): Detection {
  const probabilities = predict(model, featuresOf(sample.lines));
  const byType = new Map(modelTypes.map((typeId, at) => [typeId, probabilities[at] ?? 0]));
  const size = sample.nonBlank.length < 3 ? 'short' : 'long';
  // Prose is decided before hints are applied, so that no hint can turn prose into code.
  const prose = byType.get('text.plain') ?? 0;
  if (prose > maxProseProbability[size]) return detectionOf('text.plain', prose);
  const [best, chance] = bestType(byType, sample, hints);
  const isAccepted =
    chance >= minConfidence[size] && hasRequiredSyntax(sample, best) && !isOrdinaryText(sample, best);
  return isAccepted ? detectionOf(best, chance) : detectionOf('text.plain', prose);
}
