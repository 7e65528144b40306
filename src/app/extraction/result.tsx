import { createSignal, For, type JSX, Match, Show, Switch } from 'solid-js';
import type { Block, Page } from '#core/documents/document.ts';
import type { FormatName } from '#core/documents/formats.ts';
import { spannedRows } from '#core/documents/grid.ts';
import { BoxedPicture } from '../components/boxed-picture.tsx';
import { Empty, QueryFallback } from '../components/empty.tsx';
import { Grid } from '../components/grid.tsx';
import { Icon } from '../components/icon.tsx';
import { Menu } from '../components/menu.tsx';
import { Scroller } from '../components/scroller.tsx';
import type { Hub } from '../connection/hub.ts';
import { createQuery } from '../connection/query.ts';
import { SurfacePage } from '../frame/surface.tsx';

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
        when={result().value?.page}
        keyed
        fallback={<QueryFallback error={result().error} title="The result cannot be shown" />}
      >
        {(page) => <PageView hub={hub} id={id} page={page} />}
      </Show>
    </SurfacePage>
  );
}

function PageView({ hub, id, page }: { hub: Hub; id: string; page: Page }): JSX.Element {
  const [hovered, setHovered] = createSignal<number>();
  const hasGeometry = page.method !== 'markup';
  const picture = createQuery(
    () =>
      hasGeometry &&
      (() => hub.call('view.picture', { id, page: page.number, side: 1200, rotation: page.rotation })),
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
                page={{ ...page, boxes: page.blocks.map(({ bbox }) => bbox) }}
                isEmphasised={(index) => index === hovered()}
              />
            )}
          </Show>
        </Scroller>
      </Show>
      <Scroller label="Text and tables" class="blocks">
        <For each={page.blocks} fallback={<Empty icon="text" title="No text on this page" />}>
          {(block, index) => (
            <div onPointerEnter={() => setHovered(index())} onPointerLeave={() => setHovered(undefined)}>
              <BlockView block={block} />
            </div>
          )}
        </For>
      </Scroller>
    </div>
  );
}

function BlockView({ block }: { block: Block }): JSX.Element {
  return (
    <Switch
      fallback={
        <p class="prose" dir="auto">
          {block.text}
        </p>
      }
    >
      <Match when={block.cells}>{(cells) => <Grid rows={spannedRows(cells())} terms={[]} />}</Match>
      <Match when={block.type === 'heading'}>
        <h3 dir="auto">{block.text}</h3>
      </Match>
      <Match when={block.type === 'code'}>
        <pre>{block.text}</pre>
      </Match>
    </Switch>
  );
}
