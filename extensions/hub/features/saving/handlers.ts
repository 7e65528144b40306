import type { Clip } from '#core/clips/clip.ts';
import { describeSource, hostOf, type Source, unknownSource, withFiles } from '#core/clips/source.ts';
import { HubError } from '#core/errors.ts';
import { chooseForm } from '#core/saving/form.ts';
import type { SaveFormat } from '#core/saving/options.ts';
import { destinationOf } from '#core/saving/plan.ts';
import { hourMs } from '#core/text/time.ts';
import type { OpenWindow } from '../../base/feature.ts';
import type { Handlers } from '../../base/handlers.ts';
import { requireAbsolute } from '../../base/typed-path.ts';
import type { Desktop } from '../../platform/desktop/desktop.ts';
import { identityOf } from '../../store/archive/rows.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Catalogue } from '../../store/spaces/catalogue.ts';
import type { Capture } from '../capture/capture.ts';
import type { Collector } from './collector.ts';
import { readPiped } from './piped.ts';
import { planClip } from './planner.ts';
import type { SaveClip } from './save-clip.ts';

interface Dependencies {
  settings: SettingsStore;
  spaces: Catalogue;
  desktop: Desktop;
  capture: Capture;
  saveClip: SaveClip;
  collector: Collector;
  openWindow: OpenWindow;
}

export function savingHandlers({
  settings,
  spaces,
  desktop,
  capture,
  saveClip,
  collector,
  openWindow,
}: Dependencies): Handlers<'save'> {
  // The copy that Save as was opened on. It is kept, so that a name can be copied into the dialog.
  let offered: Clip | undefined;
  const release = setTimeout(() => {
    offered = undefined;
  }, hourMs).unref();
  capture.dropped.on((identity) => {
    if (offered && identityOf(offered.content) === identity) offered = undefined;
  });

  async function clipCopiedAt(copiedAt: number | undefined): Promise<Clip> {
    const clip = copiedAt !== undefined && copiedAt === offered?.at ? offered : await capture.latest();
    if (copiedAt === undefined || copiedAt === clip.at) return clip;
    throw new HubError('clipboard_empty', 'Something else has been copied since. Start the save again.');
  }

  const spaceFormat = (): SaveFormat => spaces.list().find(({ active }) => active)?.format ?? 'text';

  return {
    async 'save.clipboard'({ url, orCollection, copiedAt, ...options }, context) {
      if (orCollection && collector.summary()) return collector.save(options, context);
      const latest = await clipCopiedAt(copiedAt);
      const clip = { ...latest, source: withAddress(latest.source, url, options.title) };
      const { saved, announce } = await saveClip(clip, options, context, (inputs) => planClip(clip, inputs));
      announce();
      return saved;
    },
    async 'save.file'({ path, unnamed, url, ...options }, context) {
      requireAbsolute(path);
      const source = withAddress(
        unnamed ? unknownSource : withFiles(unknownSource, [path]),
        url,
        options.title,
      );
      const piped = unnamed
        ? await readPiped(path, source, settings.values()['clipboard.maxBytes'])
        : undefined;
      const clip: Clip = piped?.clip ?? { content: { type: 'files', paths: [path] }, source, at: Date.now() };
      return (await saveClip(clip, options, context, piped?.plan ?? ((inputs) => planClip(clip, inputs))))
        .saved;
    },
    async 'save.suggest'({ copiedAt, ...options }) {
      const clip = await clipCopiedAt(copiedAt);
      const form = chooseForm(clip, options, spaceFormat());
      const type = 'type' in form ? form.type : undefined;
      const { title, folders } = destinationOf(clip, {}, '', type);
      const isText = 'text' in clip.content;
      const choice =
        form.kind === 'page'
          ? { format: form.format }
          : { type: isText ? (type?.extension.slice(1) ?? 'txt') : undefined };
      return { title, folder: folders.join('/'), ...choice, isText, copiedAt: clip.at };
    },
    async 'save.prompt'() {
      await capture.settled();
      const collection = collector.suggest(spaceFormat());
      if (!collection) offered = await capture.latest();
      release.refresh();
      await openWindow({ name: 'save-as', ...(collection ? { collection } : { copiedAt: offered?.at }) });
      return null;
    },
    'save.pickFolder': async (_, { signal }) =>
      (await desktop.pick('folder', signal, 'Choose a folder'))[0] ?? '',
  };
}

function withAddress(source: Source, url: string | undefined, title: string | undefined): Source {
  if (!url) return source;
  // People omit the scheme, as the address bar does.
  const address = /^[\w-]+(?:\.[\w-]+)+(?::\d+)?(?:[/?#]|$)/.test(url) ? `https://${url}` : url;
  if (!URL.canParse(address))
    throw new HubError('invalid_input', 'The URL is not an address. Write it as https://example.org/page.');
  const described = describeSource({ appNames: [source.app], windowTitle: title, url: address });
  return hostOf(address) || described.path ? described : { ...source, path: address };
}
