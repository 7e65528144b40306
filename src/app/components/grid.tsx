import { For, type JSX } from 'solid-js';
import { Highlighted } from './highlighted.tsx';

export interface GridCell {
  text: string;
  rowSpan?: number;
  colSpan?: number;
}

export function Grid(props: { rows: GridCell[][]; terms: string[] }): JSX.Element {
  return (
    <table class="grid">
      <tbody>
        <For each={props.rows}>
          {(row) => (
            <tr>
              <For each={row}>
                {({ text, rowSpan, colSpan }) => (
                  <td rowSpan={rowSpan} colSpan={colSpan} dir="auto">
                    <Highlighted text={text} terms={props.terms} />
                  </td>
                )}
              </For>
            </tr>
          )}
        </For>
      </tbody>
    </table>
  );
}
