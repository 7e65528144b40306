import { type Clip, sizeOf, textOf } from '#core/clips/clip.ts';
import { unknownSource } from '#core/clips/source.ts';
import { titleOf } from '#core/clips/title.ts';
import { HubError } from '#core/errors.ts';
import type { Saved } from '#core/protocol/methods/saving.ts';
import type { Collection, CollectionSuggestion } from '#core/protocol/state.ts';
import type { SaveFormat, SaveOptions } from '#core/saving/options.ts';
import { plural } from '#core/text/measures.ts';
import { toHubError } from '../../base/failure.ts';
import type { NotifyUser, StateChanged } from '../../base/feature.ts';
import type { CallContext, Handlers } from '../../base/handlers.ts';
import type { Archive } from '../../store/archive/archive.ts';
import { identityOf } from '../../store/archive/rows.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Capture } from '../capture/capture.ts';
import { keepsSecretOut } from '../capture/text-rules.ts';
import { keepCollection, keptCollection } from './kept-collection.ts';
import { planPage } from './planner.ts';
import type { SaveClip } from './save-clip.ts';

interface Dependencies {
  settings: SettingsStore;
  archive: Archive;
  capture: Capture;
  saveClip: SaveClip;
  notifyUser: NotifyUser;
  stateChanged: StateChanged;
}

export interface Collector {
  /** Returns the current collection, or null when not collecting. */
  summary(): Collection | null;
  /** Returns undefined when nothing has been collected. */
  suggest(spaceFormat: SaveFormat): CollectionSuggestion | undefined;
  save(options: SaveOptions, context: CallContext): Promise<Saved>;
  /** Takes up the collection that was under way when the hub last stopped. */
  resume(): Promise<void>;
  handlers: Handlers<'collection'>;
}

interface Item {
  clip: Clip;
  identity: string;
  title: string;
}

const defaultFolder = 'Collections';
const maxClips = 200;
const maxBytes = 256 * 1024 * 1024;

/** Gathers copies until they are saved as one folder. Each is in history as well. */
export function createCollector({
  settings,
  archive,
  capture,
  saveClip,
  notifyUser,
  stateChanged,
}: Dependencies): Collector {
  let items: Item[] | undefined;

  const summary = (): Collection | null =>
    items
      ? {
          items: items.map(({ clip, title }) => ({
            title,
            sourceName: clip.source.name,
            type: clip.content.type,
          })),
        }
      : null;

  /** The hash of a short secret, such as a card number, would give it away. */
  const storedIdentity = ({ clip, identity }: Item): string =>
    clip.secret && keepsSecretOut(settings, textOf(clip.content)) ? '' : identity;

  function change(next: typeof items): Collection | null {
    items = next;
    stateChanged();
    try {
      keepCollection(archive, next?.map(storedIdentity));
    } catch (error) {
      notifyUser({
        level: 'warning',
        title: 'The collection will not outlast a restart',
        message: toHubError(error).message,
      });
    }
    return summary();
  }

  function add(clip: Clip): Collection | null {
    const [gathered, identity] = [items ?? [], identityOf(clip.content)];
    if (gathered.some((item) => item.identity === identity)) return summary();
    if (
      gathered.length >= maxClips ||
      [...gathered.map((item) => item.clip), clip].reduce((bytes, each) => bytes + sizeOf(each.content), 0) >
        maxBytes
    ) {
      throw new HubError(
        'too_large',
        `A collection holds up to ${maxClips} copies and 256 MiB. Save it, and start another.`,
      );
    }
    return change([...gathered, { clip, identity, title: titleOf(clip) }]);
  }

  capture.copied.on((clip) => {
    try {
      if (items) add(clip);
    } catch (error) {
      notifyUser({ level: 'error', title: 'Not collected', message: (error as HubError).message });
    }
  });
  capture.dropped.on((identity) => items && change(items.filter((item) => item.identity !== identity)));

  async function save(
    { first: count, ...options }: SaveOptions & { first?: number },
    context: CallContext,
  ): Promise<Saved> {
    await capture.settled();
    const saving = items?.slice(0, count) ?? [];
    const [first] = saving;
    if (!first)
      throw new HubError(
        'clipboard_empty',
        'Nothing has been collected. Start collecting, then copy something.',
      );
    const clips = saving.map(({ clip }) => clip);
    const title = options.title?.trim() || titleFor(saving);
    // The collection's search text includes every part's title, address and text.
    const text = saving
      .map(({ clip, title: name }) =>
        [name, clip.source.path, textOf(clip.content)].filter(Boolean).join('\n'),
      )
      .join('\n\n');
    const whole: Clip = { content: { type: 'text', text }, source: unknownSource, at: first.clip.at };
    const chosen = { ...options, title, folder: options.folder ?? defaultFolder };
    const { saved, announce } = await saveClip(whole, chosen, context, async (inputs) => {
      const named = /\.md$/i.test(options.title?.trim() ?? '') ? 'markdown' : undefined;
      return planPage(clips, whole, pageFormat(options.format ?? named ?? inputs.defaultFormat), inputs);
    });
    // Anything copied since starts the next collection, unless it was copied only to name or place this one.
    const typed = `${title}\n${options.folder ?? ''}`;
    const isTyped = ({ clip: { content } }: Item): boolean =>
      content.type === 'text' && typed.includes(content.text.trim());
    const rest = items?.filter((item) => !saving.includes(item) && !isTyped(item));
    change(rest?.length ? rest : undefined);
    announce();
    return saved;
  }

  return {
    summary,
    save,
    suggest: (spaceFormat) =>
      items?.length
        ? {
            title: titleFor(items),
            folder: defaultFolder,
            format: pageFormat(spaceFormat),
            count: items.length,
          }
        : undefined,
    async resume() {
      const kept = await keptCollection(archive);
      if (!kept) return;
      change(kept.clips.map((clip) => ({ clip, identity: identityOf(clip.content), title: titleOf(clip) })));
      if (kept.missing > 0)
        notifyUser({
          level: 'warning',
          title: `The collection lacks ${plural(kept.missing, 'copy', 'copies')}`,
          message: 'Only copies that are in history outlast a restart.',
        });
    },
    handlers: {
      async 'collection.list'() {
        await capture.settled();
        return summary();
      },
      async 'collection.start'() {
        await capture.settled();
        const message = items
          ? `${plural(items.length, 'copy', 'copies')} so far.`
          : 'Copy as many things as you like. The save key then saves them as one folder.';
        notifyUser({ level: 'info', title: 'Collecting', message });
        return change(items ?? []);
      },
      'collection.add': async () => add(await capture.latest()),
      'collection.remove': ({ index }) => change(items?.filter((_, place) => place !== index)),
      'collection.discard': () => change(undefined),
      'collection.save': save,
    },
  };
}

function titleFor([first, ...others]: Item[]): string {
  return others.length > 0 ? `${first?.title} and ${others.length} more` : (first?.title ?? '');
}

function pageFormat(format: SaveFormat): CollectionSuggestion['format'] {
  return format === 'markdown' ? format : 'reader';
}
