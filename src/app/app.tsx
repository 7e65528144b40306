import { type JSX, Show } from 'solid-js';
import { Bars } from './bars/bars.tsx';
import type { Hub } from './connection/hub.ts';
import { Controls } from './controls/controls.tsx';
import { ExtractButtons } from './extraction/buttons.tsx';
import { Jobs } from './extraction/jobs.tsx';
import { Library } from './library/library.tsx';
import { Problems, Toast } from './notices/notices.tsx';
import { Collecting } from './saving/collecting.tsx';
import { SaveAs } from './saving/save-as.tsx';

export function App(props: { hub: Hub }): JSX.Element {
  return (
    <>
      <Controls hub={props.hub} />
      <main>
        <Bars clip={props.hub.state()?.clip} />
        <ExtractButtons hub={props.hub} />
        <Collecting hub={props.hub} />
        <Jobs hub={props.hub} />
        <Problems hub={props.hub} />
        <Library hub={props.hub} />
      </main>
      <Show when={props.hub.surface()?.name === 'save-as' && props.hub.surface()} keyed>
        {(_) => <SaveAs hub={props.hub} />}
      </Show>
      <Toast hub={props.hub} />
    </>
  );
}
