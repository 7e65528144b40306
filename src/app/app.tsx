import type { JSX } from 'solid-js';
import { Bars } from './bars/bars.tsx';
import type { Hub } from './connection/hub.ts';
import { Controls } from './controls/controls.tsx';
import { ExtractButtons } from './extraction/buttons.tsx';
import { Jobs } from './extraction/jobs.tsx';
import { Library } from './library/library.tsx';
import { Problems, Toast } from './notices/notices.tsx';

export function App(props: { hub: Hub }): JSX.Element {
  return (
    <>
      <Controls hub={props.hub} />
      <main>
        <Bars clip={props.hub.state()?.clip} />
        <ExtractButtons hub={props.hub} />
        <Jobs hub={props.hub} />
        <Problems hub={props.hub} />
        <Library hub={props.hub} />
      </main>
      <Toast hub={props.hub} />
    </>
  );
}
