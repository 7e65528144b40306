import type { Handlers } from '../../base/handlers.ts';
import type { Paths } from '../../base/paths.ts';
import type { Desktop } from '../../platform/desktop/desktop.ts';
import type { Catalogue } from '../../store/spaces/catalogue.ts';

export function spaceHandlers(
  spaces: Catalogue,
  desktop: Desktop,
  paths: Paths,
): Handlers<'space' | 'folder'> {
  return {
    'space.list': () => spaces.list(),
    'space.create': (wanted) => spaces.create(wanted),
    'space.setFormat': ({ id, format }) => spaces.setFormat(id, format),
    'space.setSharing': ({ id, on }) => spaces.setSharing(id, on),
    'space.use': ({ id }) => spaces.use(id),
    'space.remove': ({ id }) => spaces.remove(id),
    async 'folder.open'({ folder }) {
      await desktop.open(folder === 'space' ? spaces.requireActive().root : paths.archive);
      return null;
    },
  };
}
