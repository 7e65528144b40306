import { type JSX, Show } from 'solid-js';
import type { Hub } from '../connection/hub.ts';
import { ForgetDialog } from './forget-dialog.tsx';
import type { LibraryState } from './library-state.ts';
import { EditDialog, SnippetDialog, TagsDialog } from './text-dialogs.tsx';

/** The dialog that one of an entry's commands has asked for. */
export function EntryDialog({ hub, library }: { hub: Hub; library: LibraryState }): JSX.Element {
  const done = (): void => library.context.openDialog(undefined);
  return (
    <Show when={library.dialog()} keyed>
      {(request) => {
        if (request.kind === 'snippet') return <SnippetDialog hub={hub} hit={request.hit} done={done} />;
        if (request.kind === 'tags') return <TagsDialog hub={hub} hit={request.hit} done={done} />;
        if (request.kind === 'edit')
          return <EditDialog context={library.context} hit={request.hit} done={done} />;
        return <ForgetDialog hub={hub} hit={request.hit} done={done} />;
      }}
    </Show>
  );
}
