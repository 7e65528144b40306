import { z } from 'zod';
import type { PlacementResult } from '../window.ts';
import { id, method } from './method.ts';

const size = z.object({ width: z.int().positive(), height: z.int().positive() });

export const windowCredentialsSchema = z.object({
  nlPort: z.coerce.number().int(),
  nlToken: z.string(),
  nlConnectToken: z.string(),
  nlExtensionId: z.string(),
  pageKey: z.string().optional(),
});

export type WindowCredentials = z.infer<typeof windowCredentialsSchema>;

export const windowMethods = {
  'window.show': method('Brings the window forward, opening one if need be.', {}).returns<{
    address?: string;
  }>(),
  'window.toggle': method(
    'Takes the window from expanded to collapsed to hidden, and round again.',
    {},
  ).returns<{
    address?: string;
  }>(),
  'window.settings': method(
    'Opens a page of the settings. `feature` is another name for `page`; `vendor` and `profile` choose a provider.',
    {
      page: id.optional(),
      feature: id.optional(),
      vendor: z.string().max(200).optional(),
      profile: id.optional(),
      traceparent: id.optional(),
    },
  ).returns<null>(),
  'window.place': method("Moves, sizes, limits, hides or shows a process's window, in screen pixels.", {
    pid: z.int(),
    position: z.object({ x: z.int(), y: z.int() }).optional(),
    size: size.optional(),
    limits: z.object({ least: size, most: size }).optional(),
    conceal: z.boolean().optional(),
    reveal: z.int().optional(),
  }).returns<PlacementResult | 'absent' | 'unsupported'>(),
  'window.quickPaste': method(
    'Shows the compact list to paste from, opening a window if need be.',
    {},
  ).returns<{
    address?: string;
  }>(),
  'window.popUp': method(
    'Shows the window at this size by the pointer. If it is not `placed`, the window must do so itself.',
    { pid: z.int().optional(), size, hidden: z.int().optional(), again: z.boolean().default(false) },
  ).returns<{ placed: boolean }>(),
  'window.popDown': method('Puts the window back as it was before `window.popUp`.', {}).returns<{
    restored: boolean;
  }>(),
  'window.keepOnTop': method('Keeps the window above others.', { onTop: z.boolean() }).returns<null>(),
  'window.attach': method(
    'Hands a newly started Neutralino window to this hub.',
    windowCredentialsSchema.shape,
  ).returns<null>(),
  'window.hasTray': method('Whether this desktop shows tray icons.', {}).returns<boolean>(),
};
