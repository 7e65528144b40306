import { type JSX, Show } from 'solid-js';

/** Why a form was refused, if it was. */
export function ErrorText(props: { message: string | undefined }): JSX.Element {
  return (
    <Show when={props.message}>
      <p class="error-text" role="alert">
        {props.message}
      </p>
    </Show>
  );
}
