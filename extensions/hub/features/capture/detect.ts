import { readFileSync } from 'node:fs';
import { classify } from '#core/detection/classify.ts';
import type { Hints } from '#core/detection/hints.ts';
import { decodeModel, type Model } from '#core/detection/model.ts';
import type { Detection } from '#core/detection/types.ts';
import { HubError } from '#core/errors.ts';
import { resourcePath } from '../../base/installation.ts';

let model: Model | undefined;

/** Detects a file type from the start of a text. The model is loaded on first use. */
export function detectType(text: string, hints: Hints = {}): Detection {
  return classify(text, hints, loadModel);
}

function loadModel(): Model {
  try {
    model ??= decodeModel(readFileSync(resourcePath('models/file-types.bin')));
    return model;
  } catch (cause) {
    throw new HubError('damaged', 'The file type model is missing or damaged. Install SmrtHub again.', {
      cause,
    });
  }
}
