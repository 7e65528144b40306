import { z } from 'zod';
import type { ClipView } from '../../clips/view.ts';
import type { Check } from '../state.ts';
import { flag, id, method, path } from './method.ts';

export interface Status {
  /** `failed` while a connection to the desktop is lost, and `locked` while the archive's key is missing. */
  status: 'ok' | 'failed' | 'locked';
  version: string;
  uptimeSeconds: number;
  pid: number;
  components: Record<string, Omit<Check, 'name'>>;
}

const fragment = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('text'), content: z.string(), html: z.string().optional() }),
  z.strictObject({ type: z.literal('picture'), base64: z.base64() }),
  z.strictObject({ type: z.literal('file'), path }),
]);

export const hubMethods = {
  'hub.status': method('Version, uptime and the health of each component.', {}).returns<Status>(),
  'hub.doctor': method('What works on this desktop, and how to fix what does not.', {}).returns<Check[]>(),
  'hub.remedy': method('Fixes what a check of `hub.doctor` reports, if it has a `remedy`.', {
    check: id,
  }).returns<{ message: string }>(),
  'hub.logs': method("The latest lines of every component's log.", {}).returns<string[]>(),
  'hub.user': method("The name of the user's account.", {}).returns<{ name: string }>(),
  'hub.exit': method('Stops the hub and closes the window.', {}).returns<null>(),

  'action.run': method('Runs a verb of the action table.', {
    verb: id,
    args: z.record(z.string(), z.unknown()).default({}),
  }).returns<unknown>(),

  'hotkeys.suspend': method(
    'Lets go of every hotkey until the call is cancelled, or for a minute.',
    {},
  ).returns<null>(),

  'source.open': method("Opens the current clip's web page or file.", {}).returns<null>(),
  'clipboard.source': method('The current clip and its source.', {
    whole: z.boolean().default(false),
  }).returns<ClipView>(),
  'clipboard.add': method(
    "Copies on another program's behalf, with the privacy check and history of any copy.",
    {
      fragments: z.array(fragment).min(1).max(1000),
      title: z.string().max(1000).optional(),
      url: z.string().max(32_768).optional(),
      app: id.optional(),
    },
  ).returns<ClipView>(),
  'clipboard.pause': method('Pauses or resumes reading copies; without `paused`, toggles.', {
    paused: flag.optional(),
  }).returns<{ paused: boolean }>(),
};
