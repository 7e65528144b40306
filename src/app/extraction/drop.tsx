import { createSignal, type JSX, Show } from 'solid-js';
import { sum } from '#core/collections.ts';
import { cancelled } from '#core/errors.ts';
import type { CallOptions } from '#core/protocol/client.ts';
import { plural } from '#core/text/measures.ts';
import { Empty } from '../components/empty.tsx';
import { whileMounted } from '../components/listening.ts';
import { startTask } from '../components/tasks.ts';
import type { Hub, Refused } from '../connection/hub.ts';

// A message may be up to 1 MiB, and base64 adds a third.
const chunkBytes = 600_000;

/**
 * Accepts dropped files in a browser. In the desktop window, Neutralino handles drops itself and reports the
 * paths.
 */
export function DropZone(props: { hub: Hub }): JSX.Element {
  const { hub } = props;
  const [isOver, setOver] = createSignal(false);
  const hasFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes('Files') ?? false;

  addEventListener(
    'dragover',
    (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      setOver(true);
    },
    whileMounted(),
  );
  addEventListener('dragleave', ({ relatedTarget }) => relatedTarget || setOver(false), whileMounted());
  addEventListener(
    'drop',
    (event) => {
      setOver(false);
      // Without this, dropping a link would navigate the window to it.
      if (!(event.target instanceof HTMLInputElement)) event.preventDefault();
      if (!hasFiles(event)) return;
      event.preventDefault();
      const files = [...(event.dataTransfer?.files ?? [])];
      startTask(`Receiving ${plural(files.length, 'file')}`, (options) => receive(hub, files, options));
    },
    whileMounted(),
  );

  return (
    <Show when={isOver()}>
      <div class="drop">
        <Empty
          icon="drop"
          title={hub.surface()?.name === 'chat' ? 'Drop to ask about it' : 'Drop to extract'}
        >
          Pictures, PDFs, documents, sheets, slides and mail
        </Empty>
      </div>
    </Show>
  );
}

/** Sends the files to the hub and starts their job, which then reports those that could not be sent. */
async function receive(
  hub: Hub,
  files: File[],
  { signal, onProgress }: Required<CallOptions>,
): Promise<string[]> {
  const total = sum(files, ({ size }) => size);
  const paths: string[] = [];
  const refused: Refused[] = [];
  for (const [index, file] of files.entries()) {
    const before = sum(files.slice(0, index), ({ size }) => size);
    try {
      paths.push(
        await uploadFile(hub, file, {
          signal,
          onProgress: ({ done }) => onProgress({ done: before + done, total }),
        }),
      );
    } catch (error) {
      if (signal.aborted) throw cancelled();
      refused.push({ file: file.name, message: (error as Error).message });
    }
  }
  if (signal.aborted) throw cancelled();
  if (paths.length === 0)
    throw new Error(refused.map(({ file, message }) => `${file} was not read. ${message}`).join(' '));
  void hub.handleDroppedFiles(paths, refused);
  return [];
}

export async function uploadFile(
  hub: Hub,
  file: File,
  { signal, onProgress }: CallOptions = {},
): Promise<string> {
  const key = crypto.randomUUID();
  for (let from = 0; ; from += chunkBytes) {
    const base64 = await encode(file.slice(from, from + chunkBytes));
    const { path } = await hub.call('extract.receive', { key, name: file.name, base64 }, { signal });
    onProgress?.({ done: from });
    if (from + chunkBytes >= file.size) return path;
  }
}

function encode(chunk: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(',')[1] ?? '');
    reader.onerror = () => reject(new Error('It is a folder, or cannot be read. For a folder, use Extract.'));
    reader.readAsDataURL(chunk);
  });
}
