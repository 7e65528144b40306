import { createSignal, type JSX, Show } from 'solid-js';
import { Empty } from '../components/empty.tsx';
import type { Hub } from '../connection/hub.ts';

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

  addEventListener('dragover', (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    setOver(true);
  });
  addEventListener('dragleave', ({ relatedTarget }) => relatedTarget || setOver(false));
  addEventListener('drop', async (event) => {
    setOver(false);
    // Without this, dropping a link would navigate the window to it.
    if (!(event.target instanceof HTMLInputElement)) event.preventDefault();
    if (!hasFiles(event)) return;
    event.preventDefault();
    const paths: string[] = [];
    for (const file of [...(event.dataTransfer?.files ?? [])])
      await uploadFile(hub, file).then(
        (path) => paths.push(path),
        hub.notifyFailure(`${file.name} was not read`),
      );
    if (paths.length > 0) await hub.handleDroppedFiles(paths);
  });

  return (
    <Show when={isOver()}>
      <div class="drop">
        <Empty icon="drop" title="Drop to extract">
          Pictures, PDF, DOCX and HTML
        </Empty>
      </div>
    </Show>
  );
}

export async function uploadFile(hub: Hub, file: File): Promise<string> {
  const key = crypto.randomUUID();
  for (let from = 0; ; from += chunkBytes) {
    const base64 = await encode(file.slice(from, from + chunkBytes));
    const { path } = await hub.call('extract.receive', { key, name: file.name, base64 });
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
