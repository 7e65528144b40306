import { createSignal, For, type JSX, Show } from 'solid-js';
import type { Page } from '#core/documents/document.ts';
import { doubtNotes, type UncertainWord } from '#core/documents/doubt.ts';
import { type FormatName, headerBlocks } from '#core/documents/formats.ts';
import { languageOffer, type NamedLanguage } from '#core/documents/languages.ts';
import { BoxedPicture } from '../components/boxed-picture.tsx';
import { Empty, QueryFallback } from '../components/empty.tsx';
import { Icon } from '../components/icon.tsx';
import { Menu } from '../components/menu.tsx';
import { Scroller } from '../components/scroller.tsx';
import type { Hub } from '../connection/hub.ts';
import { createQuery } from '../connection/query.ts';
import { SurfacePage } from '../frame/surface.tsx';
import { BlockView } from './block.tsx';

const copyFormats: [FormatName, string][] = [
  ['txt', 'Text'],
  ['md', 'Markdown'],
  ['csv', 'CSV'],
  ['json', 'JSON'],
];

export default function Result(props: { hub: Hub; id: string; title: string }): JSX.Element {
  const { hub, id } = props;
  const [number, setNumber] = createSignal(1);
  const result = createQuery(() => {
    const page = number();
    return hub.connection() === 'open' && (() => hub.call('view.result', { id, page }));
  });
  const pages = (): number => result().value?.pages ?? 1;
  const copy = (format: FormatName, label: string): unknown =>
    hub
      .call('view.copyResult', { id, format })
      .then(
        () => hub.showNotice({ level: 'info', title: `Copied as ${label}`, message: props.title }),
        hub.notifyFailure('Not copied'),
      );

  const tools = (
    <>
      <Show when={pages() > 1}>
        <button
          type="button"
          aria-label="Previous page"
          data-repeats
          disabled={number() === 1}
          onClick={() => setNumber(number() - 1)}
        >
          <Icon name="left" />
        </button>
        <span aria-live="polite">
          {number()} of {pages()}
        </span>
        <button
          type="button"
          aria-label="Next page"
          data-repeats
          disabled={number() === pages()}
          onClick={() => setNumber(number() + 1)}
        >
          <Icon name="right" />
        </button>
      </Show>
      <Menu
        label="Copy as"
        class="bordered"
        items={copyFormats.map(([format, label]) => ({
          label,
          icon: 'copy',
          run: () => copy(format, label),
        }))}
      >
        Copy as <Icon name="down" />
      </Menu>
    </>
  );

  return (
    <SurfacePage hub={hub} title={props.title} tools={tools}>
      <Show
        when={result().value}
        keyed
        fallback={<QueryFallback error={result().error} title="The result cannot be shown" />}
      >
        {(value) => <PageView hub={hub} id={id} {...value} />}
      </Show>
    </SurfacePage>
  );
}

interface PageProps {
  hub: Hub;
  id: string;
  page: Page;
  uncertain: UncertainWord[];
  missingLanguage?: NamedLanguage;
}

function PageView({ hub, id, page, uncertain, missingLanguage }: PageProps): JSX.Element {
  const [hovered, setHovered] = createSignal<number>();
  const hasGeometry = page.method !== 'markup';
  const { blocks, unreadable = [] } = page;
  const boxes = [...[...blocks, ...uncertain].map(({ bbox }) => bbox), ...unreadable];
  const notes = doubtNotes({
    uncertainWords: uncertain.length,
    unreadableRegions: unreadable.length,
    unread: page.unread,
  });
  const picture = createQuery(
    () =>
      hasGeometry &&
      (() => hub.call('view.picture', { id, page: page.number, side: 1200, rotation: page.rotation })),
  );
  const copyTable = (block: number): unknown =>
    hub
      .call('view.copyTable', { id, page: page.number, block })
      .then(
        () =>
          hub.showNotice({ level: 'info', title: 'Table copied', message: 'Paste it into a spreadsheet.' }),
        hub.notifyFailure('Not copied'),
      );
  return (
    <div class="panes result">
      <Show when={hasGeometry}>
        <Scroller label="Page" class="sheet">
          <Show
            when={picture().value}
            fallback={
              <QueryFallback error={picture().error} icon="picture" title="The original cannot be shown" />
            }
          >
            {(value) => (
              <BoxedPicture
                address={value().address}
                alt={`Page ${page.number}, with a box around each block`}
                page={{ ...page, boxes }}
                isDoubtful={(index) => index >= blocks.length}
                isEmphasised={(index) => index === hovered()}
              />
            )}
          </Show>
        </Scroller>
      </Show>
      <Scroller label="Text and tables" class="blocks">
        <Show when={notes.length > 0}>
          <p class="doubt">
            {notes.join(' ')} {missingLanguage && languageOffer(missingLanguage)}
            {missingLanguage && (
              <button
                type="button"
                class="bordered"
                onClick={() => hub.run('add-ocr-language', { code: missingLanguage.code })}
              >
                Add {missingLanguage.name}
              </button>
            )}
          </p>
        </Show>
        <For each={headerBlocks(page)}>
          {(block) => (
            <div>
              <BlockView block={block} uncertain={[]} />
            </div>
          )}
        </For>
        <For each={blocks} fallback={<Empty icon="text" title="No text on this page" />}>
          {(block, index) => (
            <div onPointerEnter={() => setHovered(index())} onPointerLeave={() => setHovered(undefined)}>
              <BlockView block={block} uncertain={uncertain.filter((word) => word.block === index())} />
              <Show when={block.cells}>
                <button type="button" onClick={() => copyTable(index())}>
                  <Icon name="copy" />
                  Copy this table
                </button>
              </Show>
            </div>
          )}
        </For>
      </Scroller>
    </div>
  );
}
