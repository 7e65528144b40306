import { z } from 'zod';
import { saveFormats } from '../../saving/options.ts';
import type { SettingOrigin, SettingProblem } from '../../settings/layers.ts';
import type { Space } from '../state.ts';
import { id, method, path } from './method.ts';

export interface SettingRow {
  key: string;
  value: unknown;
  origin: SettingOrigin;
  /** Present while a lowered limit of history waits out its week: the limit that still applies, and until when. */
  waiting?: { inForce: number; until: string };
}

const format = z.enum(saveFormats);

export const configurationMethods = {
  'space.list': method('The catalogue of spaces.', {}).returns<Space[]>(),
  'space.create': method('Adds a space and makes its folder.', {
    name: z.string().trim().min(1).max(100),
    root: path.optional(),
    use: z.boolean().default(false),
    format: format.default('text'),
    sharing: z.boolean().default(true),
  }).returns<Space>(),
  'space.use': method('Makes a space active, by id or name.', { id }).returns<Space>(),
  'space.setFormat': method("Sets a space's format for text.", { id, format }).returns<Space>(),
  'space.setSharing': method("Sets whether a space's folder holds the source, title and time of each save.", {
    id,
    on: z.boolean(),
  }).returns<Space>(),
  'space.remove': method('Takes a space out of the catalogue. Its files stay.', { id }).returns<Space>(),
  'folder.open': method('Opens the active space or the archive in the file manager.', {
    folder: z.enum(['space', 'archive']),
  }).returns<null>(),

  'config.list': method('Every setting, and what is wrong with the files.', {}).returns<{
    settings: SettingRow[];
    problems: SettingProblem[];
  }>(),
  'config.get': method('One setting.', { key: id }).returns<SettingRow>(),
  'history.size': method('The size of the copies in history, which `history.maxBytes` limits.', {}).returns<{
    bytes: number;
  }>(),
  'config.preview': method('How many entries of history a value would erase. It changes nothing.', {
    key: id,
    value: z.unknown().optional(),
  }).returns<{ erases: number }>(),
  'config.set': method(
    'Writes a setting to its file. Text is converted; without `value`, resets. A lower limit of history waits a week without `confirm`.',
    { key: id, value: z.unknown().optional(), confirm: z.boolean().default(false) },
  ).returns<SettingRow>(),
};
