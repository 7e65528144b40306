import { type Clip, textOf } from '#core/clips/clip.ts';
import { hasCode } from '#core/errors.ts';
import { leftOutNote } from '#core/pages/provenance.ts';
import { firstWords } from '#core/text/excerpt.ts';
import type { Feature, NotifyUser, OpenWindow } from '../../base/feature.ts';
import type { Handlers } from '../../base/handlers.ts';
import type { Desktop } from '../../platform/desktop/desktop.ts';
import type { SettingsStore } from '../../store/settings/store.ts';
import type { Catalogue } from '../../store/spaces/catalogue.ts';
import type { Capture } from '../capture/capture.ts';
import { planClip } from '../saving/planner.ts';
import type { SaveClip } from '../saving/save-clip.ts';

interface Dependencies {
  settings: SettingsStore;
  spaces: Catalogue;
  desktop: Desktop;
  capture: Capture;
  saveClip: SaveClip;
  notifyUser: NotifyUser;
  openWindow: OpenWindow;
}

const maxSuggestedLength = 200;

/** SmrtSearch: saves the article at a copied address, or searches for copied text. */
export function startWeb({
  settings,
  spaces,
  desktop,
  capture,
  saveClip,
  notifyUser,
  openWindow,
}: Dependencies): Feature<Handlers<'web'>> {
  const saveArticle: Handlers<'web'>['web.saveArticle'] = async ({ url, wholePage, ...given }, context) => {
    // This fails early if there is no space to save to, before the page is downloaded.
    const usual = spaces.requireActive().format;
    const { fetchArticle } = await import('./worker-client.ts');
    const seconds = settings.values()['web.timeoutSeconds'];
    const { leftOut, ...clip } = await fetchArticle(url, context.signal, seconds, wholePage);
    const isPage = 'html' in clip.content && clip.content.html !== undefined;
    const options = {
      ...given,
      format: given.format ?? (!isPage ? undefined : usual === 'text' ? 'reader' : usual),
    } as const;
    const { saved, announce } = await saveClip(clip, options, context, (inputs) => planClip(clip, inputs));
    announce();
    if (leftOut === undefined) return saved;
    const args = Object.fromEntries(
      Object.entries({ url, ...given }).filter(([, value]) => value !== undefined),
    );
    notifyUser({
      level: 'warning',
      title: 'Much of the page was left out',
      message: leftOutNote(leftOut),
      action: { label: 'Save the whole page', verb: 'save-whole-page', args },
    });
    return { ...saved, leftOut };
  };

  return {
    handlers: {
      'web.saveArticle': saveArticle,
      async 'web.smartSearch'(_, context) {
        const clip = await capture.latest().catch((error: unknown): Clip | undefined => {
          if (hasCode(error, 'no_desktop')) throw error;
          return undefined;
        });
        const text = clip && 'text' in clip.content && !clip.secret ? textOf(clip.content) : '';
        const url = /^\s*(https?:\/\/\S+)\s*$/i.exec(text)?.[1];
        if (url && URL.canParse(url)) {
          notifyUser({ level: 'info', title: 'Fetching the page', message: new URL(url).hostname });
          return saveArticle({ url, wholePage: false }, context);
        }
        await openWindow({ name: 'search', query: firstWords(text, maxSuggestedLength) });
        return null;
      },
      async 'web.search'({ query }) {
        await desktop.open(
          settings.values()['web.searchUrl'].replace('%s', encodeURIComponent(query.toWellFormed())),
        );
        return null;
      },
    },
  };
}
