import { createEffect, createMemo, type JSX, lazy, Match, on, Show, Suspense, Switch } from 'solid-js';
import { findFileType } from '#core/detection/types.ts';
import type { Hit } from '#core/entries.ts';
import { fileStateLabels } from '#core/search/file-states.ts';
import { delimitedRows } from '#core/text/delimited.ts';
import { BoxedPicture } from '../components/boxed-picture.tsx';
import { Loading, QueryFallback } from '../components/empty.tsx';
import { Grid } from '../components/grid.tsx';
import { Highlighted } from '../components/highlighted.tsx';
import { Scroller } from '../components/scroller.tsx';
import type { Hub } from '../connection/hub.ts';
import { createQuery } from '../connection/query.ts';
import { isPicture } from './pictures.ts';

const Code = lazy(() => import('./code.tsx'));
const dateTimeFormat = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });
// The delay lets the list paint first, and loads only one preview for a run of key presses.
const delayMs = 100;

export function Preview(props: { hub: Hub; hit: Hit; terms: string[] }): JSX.Element {
  let pane: HTMLElement | undefined;
  const wanted = createMemo(() => ({ hit: props.hit, terms: props.terms }), undefined, {
    equals: (a, b) =>
      a.hit.id === b.hit.id &&
      a.hit.snippet === b.hit.snippet &&
      a.hit.kind === b.hit.kind &&
      a.terms.join() === b.terms.join(),
  });
  const preview = createQuery(() => {
    const { hit, terms } = wanted();
    return async () => ({ hit, terms, ...(await props.hub.call('entry.preview', { id: hit.id, terms })) });
  }, delayMs);

  createEffect(
    on(preview, () => {
      const mark =
        preview().value && isPicture(props.hit) ? undefined : pane?.querySelector<HTMLElement>('mark');
      const top =
        mark && pane
          ? mark.getBoundingClientRect().top - pane.getBoundingClientRect().top + pane.scrollTop
          : 0;
      pane?.scrollTo(0, top - pane.clientHeight / 2);
    }),
  );

  return (
    <div class="preview">
      <Scroller ref={pane} label="Selected entry" class="content">
        <Show when={preview().value} fallback={<QueryFallback error={preview().error} title="No preview" />}>
          {(shown) => (
            <>
              <Show when={isPicture(shown().hit) && shown().hit.id} keyed>
                {(id) => <Picture hub={props.hub} id={id} terms={shown().text ? shown().terms : []} />}
              </Show>
              <Body hit={shown().hit} text={shown().text} terms={shown().terms} />
              <Show when={!shown().whole}>
                <p class="muted">This is a part of the text. Copying gives all of it.</p>
              </Show>
            </>
          )}
        </Show>
      </Scroller>
      <p class="facts truncated" title={props.hit.files[0] ?? props.hit.source.path} dir="auto">
        {detailsOf(props.hit)}
      </p>
    </div>
  );
}

function Body(props: { hit: Hit; text: string; terms: string[] }): JSX.Element {
  const extension = (): string => findFileType(props.hit.fileType ?? '')?.extension.slice(1) ?? 'txt';
  const marked = (): JSX.Element => <Highlighted text={props.text} terms={props.terms} />;
  return (
    <Switch
      fallback={
        <p class="prose" dir="auto">
          {marked()}
        </p>
      }
    >
      <Match
        when={props.hit.type === 'table' || ['csv', 'tsv'].includes(extension()) || isWorkbook(props.hit)}
      >
        <Grid
          rows={[...delimitedRows(props.text)]
            .slice(0, 100)
            .map((row) => row.slice(0, 40).map((text) => ({ text })))}
          terms={props.terms}
        />
      </Match>
      <Match when={extension() !== 'txt'}>
        <pre class="code">
          <Suspense fallback={marked()}>
            <Code text={props.text} language={extension()} terms={props.terms} />
          </Suspense>
        </pre>
      </Match>
    </Switch>
  );
}

function isWorkbook({ files }: Hit): boolean {
  return files.length === 1 && /\.(?:xls[xm]|ods)$/i.test(files[0] ?? '');
}

function Picture(props: { hub: Hub; id: string; terms: string[] }): JSX.Element {
  const highlights = createQuery(() => {
    const { id, terms } = props;
    return terms.length > 0 && (() => props.hub.call('view.matches', { id, terms }));
  });
  const rotation = createMemo(() => highlights().value?.rotation || undefined);
  const picture = createQuery(() => {
    const wanted = { id: props.id, side: 900, rotation: rotation() };
    return () => props.hub.call('view.picture', wanted);
  });
  return (
    <Show
      when={picture().value}
      fallback={picture().error ? <p class="error-text">{picture().error}</p> : <Loading />}
    >
      {(value) => (
        <BoxedPicture
          address={value().address}
          alt="The selected entry"
          page={highlights().value}
          isEmphasised={() => true}
        />
      )}
    </Show>
  );
}

function detailsOf({ kind, fileType, fileState, source, at }: Hit): string {
  const origin = source.type === 'unknown' && source.name === 'Unknown' ? '' : source.name;
  const type = findFileType(fileType ?? '')?.label;
  return [
    kind === 'saved' && 'Saved',
    fileState && fileStateLabels[fileState],
    type,
    dateTimeFormat.format(new Date(at)),
    origin,
  ]
    .filter(Boolean)
    .join(' · ');
}
