import { existsSync } from 'node:fs';
import { sep } from 'node:path';
import type { Clip } from '#core/clips/clip.ts';
import { HubError } from '#core/errors.ts';
import type { Saved } from '#core/protocol/methods/saving.ts';
import type { SaveOptions } from '#core/saving/options.ts';
import { plural } from '#core/text/measures.ts';
import type { Tell } from '../../base/feature.ts';
import type { CallContext } from '../../base/handlers.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { filesOf } from '../../store/archive/rows.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Catalogue } from '../../store/spaces/catalogue.ts';
import type { Circumstances, Planned } from './planner.ts';
import type { Saver } from './saver.ts';
import { findTwin } from './twin.ts';

interface Dependencies {
  settings: SettingsStore;
  spaces: Catalogue;
  archive: Archive;
  saver: Saver;
  tell: Tell;
}

export interface Filed {
  saved: Saved;
  /** Tells the user the result of the save. */
  announce(): void;
}

export type FileClip = (
  clip: Clip,
  options: SaveOptions,
  context: CallContext,
  plan: (circumstances: Circumstances) => Promise<Planned>,
) => Promise<Filed>;

/** Returns a function that plans a save for the active space and writes it, unless an identical save exists. */
export function createFiling({ spaces, settings, archive, saver, tell }: Dependencies): FileClip {
  return async (clip, options, context, makePlan) => {
    const space = spaces.usable();
    const planned = await makePlan({
      options,
      usualFormat: space.format,
      settings: settings.values(),
      signal: context.signal,
    });
    const { plan, text, missingPictures = 0 } = planned;
    if (plan.root && !existsSync(plan.root))
      throw new HubError('space_unavailable', 'That folder does not exist. Make it, or mount its disk.');
    const [first] = plan.files;
    const extension =
      first && 'contents' in first
        ? (/\.\w+$/.exec(first.contents('')[0]?.name ?? '')?.[0] ?? '')
        : (first?.extension ?? '');
    const earlier = async (): Promise<Saved | undefined> => {
      const twin = await findTwin(archive.database, clip, {
        ...plan,
        root: plan.root ?? space.root,
        extension,
        options,
      });
      return twin && { id: twin.id, files: filesOf(twin).map(({ path }) => path), duplicate: true };
    };
    const saved = await saver.save(clip, plan, context, { space, text, earlier });

    const name = saved.files[0]?.split(sep).at(-1) ?? '';
    const what = plan.files.length > 1 ? plural(saved.files.length, 'file') : name;
    const gaps =
      missingPictures > 0 && !saved.duplicate
        ? `, without ${plural(missingPictures, 'picture')} that could not be had`
        : '';
    const title = saved.duplicate ? 'Already saved' : plan.root ? 'Saved' : `Saved to ${space.name}`;
    return { saved, announce: () => tell({ level: 'info', title, message: what + gaps }) };
  };
}
