import { createSignal, type JSX, onMount } from 'solid-js';
import type { Hit } from '#core/entries.ts';
import { maxSnippetNameLength } from '#core/snippets.ts';
import { chordOf } from '../components/chord.ts';
import { Dialog } from '../components/dialog.tsx';
import type { Hub } from '../connection/hub.ts';
import { type CommandContext, deliver } from './entry-commands.ts';

// A text area slows to a crawl with more.
const maxEditedLength = 500_000;

export function EditDialog({
  context,
  hit,
  done,
}: {
  context: CommandContext;
  hit: Hit;
  done(): void;
}): JSX.Element {
  const { hub, popup } = context;
  const editor = createEditor(hub, hit);
  const submit = (): Promise<void> =>
    deliver(
      context,
      hub.call('entry.edit', { id: hit.id, text: editor.text(), next: popup ? 'paste' : 'copy' }),
      ['Copied', 'The edited text is on the clipboard.'],
    );
  return (
    <Dialog
      title="Edit a copy"
      action={{ label: popup ? 'Paste' : 'Copy', disabled: !editor.isReady(), submit }}
      done={done}
    >
      {editor.field}
      <p class="muted">
        The original stays as it is. <kbd>Ctrl+Enter</kbd> {popup ? 'pastes' : 'copies'} this text.
      </p>
    </Dialog>
  );
}

export function SnippetDialog({ hub, hit, done }: { hub: Hub; hit?: Hit; done(): void }): JSX.Element {
  const editor = createEditor(hub, hit);
  const [name, setName] = createSignal(hit?.name ?? '');
  const isChange = hit?.name !== undefined;
  async function submit(): Promise<void> {
    // An unchanged text is taken from its entry, and so keeps its formatting.
    const content = hit && !editor.isChanged() ? { from: hit.id } : { text: editor.text() };
    await hub.call('snippet.set', { name: name(), ...content, replaces: isChange ? hit.id : undefined });
    hub.showNotice({ level: 'info', title: 'Snippet kept', message: name() });
  }
  return (
    <Dialog
      title={isChange ? 'Change the snippet' : 'New snippet'}
      action={{ label: 'Keep', disabled: !editor.isReady(), submit }}
      done={done}
    >
      <input
        aria-label="Name"
        placeholder="Name"
        required
        maxLength={maxSnippetNameLength}
        value={name()}
        onInput={({ currentTarget }) => setName(currentTarget.value)}
      />
      {editor.field}
      <p class="muted">{'It never expires. {date}, {time} and {clipboard} are filled in when you use it.'}</p>
    </Dialog>
  );
}

export function TagsDialog({ hub, hit, done }: { hub: Hub; hit: Hit; done(): void }): JSX.Element {
  const [typed, setTyped] = createSignal(hit.tags.map((tag) => `${tag}, `).join(''));
  const submit = (): Promise<unknown> =>
    hub.call('entry.tag', {
      id: hit.id,
      remove: hit.tags,
      add: typed()
        .split(',')
        .map((tag) => tag.trim())
        .filter(Boolean),
    });
  return (
    <Dialog title="Tags" action={{ label: 'Keep', submit }} done={done}>
      <input
        ref={(box) => onMount(() => box.setSelectionRange(box.value.length, box.value.length))}
        aria-label="Tags"
        value={typed()}
        onInput={({ currentTarget }) => setTyped(currentTarget.value)}
      />
      <p class="muted">Put commas between them. Search for one as tag:name.</p>
    </Dialog>
  );
}

/** A text area that starts with an entry's whole text, or empty. */
function createEditor(
  hub: Hub,
  hit: Hit | undefined,
): { field: JSX.Element; text(): string; isReady(): boolean; isChanged(): boolean } {
  const [original, setOriginal] = createSignal(hit ? undefined : '');
  const [problem, setProblem] = createSignal<string>();
  let area!: HTMLTextAreaElement;
  let shown = '';

  function fill(text: string): void {
    if (text.length > maxEditedLength)
      return void setProblem('This text is too long to edit here. Paste it into an editor.');
    area.value = text;
    shown = area.value;
    setOriginal(text);
  }
  if (hit)
    hub.call('entry.show', { id: hit.id }).then(
      ({ text }) => fill(text),
      ({ message }: Error) => setProblem(message),
    );

  return {
    isReady: () => original() !== undefined,
    isChanged: () => area.value !== shown,
    // A text area turns Windows line ends into plain ones.
    text: () => (original()?.includes('\r\n') ? area.value.replaceAll('\n', '\r\n') : area.value),
    field: (
      <textarea
        ref={area}
        aria-label="Text"
        dir="auto"
        rows={8}
        spellcheck={false}
        readOnly={original() === undefined}
        placeholder={problem()}
        onKeyDown={(event) => {
          if (chordOf(event) !== 'Ctrl+Enter') return;
          event.preventDefault();
          if (original() !== undefined) area.form?.requestSubmit();
        }}
      />
    ),
  };
}
