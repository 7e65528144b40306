import { For, type JSX } from 'solid-js';
import { Highlighted } from './highlighted.tsx';

export interface GridCell {
  text: string;
  rowSpan?: number;
  colSpan?: number;
}

/** `content` draws a cell in place of its text with the `terms` highlighted. */
export function Grid<Cell extends GridCell>(props: {
  rows: Cell[][];
  terms: string[];
  content?(cell: Cell): JSX.Element;
}): JSX.Element {
  return (
    <table class="grid">
      <tbody>
        <For each={props.rows}>
          {(row) => (
            <tr>
              <For each={row}>
                {(cell) => (
                  <td rowSpan={cell.rowSpan} colSpan={cell.colSpan} dir="auto">
                    {props.content?.(cell) ?? <Highlighted text={cell.text} terms={props.terms} />}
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
