import { z } from 'zod';
import { ocrModes } from '../providers/ocr-modes.ts';
import { flag, oneOf, setting, wholeNumber } from './setting.ts';

const profileError = 'must name a profile, such as openai/default';
/** An empty value selects the first suitable profile. */
const profile = z.string(profileError).max(100, profileError);
const instructionsError = 'must be a text of up to 2000 characters';

export const chatSettings = {
  'chat.profile': setting(profile, ''),
  'chat.instructions': setting(z.string(instructionsError).max(2000, instructionsError), ''),
  'chat.saveDocuments': setting(flag, true),
  'cloudOcr.mode': setting(oneOf(ocrModes), 'local-only'),
  'cloudOcr.profile': setting(profile, ''),
  // The maximum is 300 because Node's `fetch` gives up after that many seconds.
  'providers.timeoutSeconds': setting(wholeNumber(1, 300), 120),
};
