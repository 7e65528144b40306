import type { z } from 'zod';
import { archiveMethods } from './methods/archive.ts';
import { automationMethods } from './methods/automation.ts';
import { chatMethods } from './methods/chat.ts';
import { configurationMethods } from './methods/configuration.ts';
import { encryptionMethods } from './methods/encryption.ts';
import { evidenceMethods } from './methods/evidence.ts';
import { extractionMethods } from './methods/extraction.ts';
import { hubMethods } from './methods/hub.ts';
import { savingMethods } from './methods/saving.ts';
import { updateMethods } from './methods/updates.ts';
import { windowMethods } from './methods/window.ts';

export const methods = {
  ...hubMethods,
  ...savingMethods,
  ...extractionMethods,
  ...archiveMethods,
  ...encryptionMethods,
  ...configurationMethods,
  ...windowMethods,
  ...evidenceMethods,
  ...chatMethods,
  ...automationMethods,
  ...updateMethods,
};

type Methods = typeof methods;

export type MethodName = keyof Methods;
/** A method's parameters as a caller writes them. */
export type Params<Name extends MethodName> = z.input<Methods[Name]['params']>;
/** A method's parameters as its handler receives them, with defaults filled in. */
export type ParsedParams<Name extends MethodName> = z.output<Methods[Name]['params']>;
export type Result<Name extends MethodName> = Required<Methods[Name]>['result'];
