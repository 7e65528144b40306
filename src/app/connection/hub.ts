import { type Accessor, createSignal } from 'solid-js';
import { HubError } from '#core/errors.ts';
import { type Call, createClient } from '#core/protocol/client.ts';
import type { Request } from '#core/protocol/envelope.ts';
import type { Events, HubEvent, HubState, Notice, Surface } from '#core/protocol/state.ts';
import type { Shell } from '../shell/shell.ts';
import { inWindowWords, noticeInWindowWords, stateInWindowWords } from './wording.ts';

export type ConnectionState = 'connecting' | 'open' | 'lost' | 'refused' | 'exited';

/** A question before something that cannot be undone. */
export interface Question {
  title: string;
  message: string;
  /** The label of the button that goes ahead. */
  action: string;
}

/** A dropped file that did not reach the hub, and why. */
export interface Refused {
  file: string;
  message: string;
}

/** The hub as the window's components see it. */
export interface Hub {
  call: Call;
  connection: Accessor<ConnectionState>;
  state: Accessor<HubState | undefined>;
  /** Changes whenever a search could give other results. */
  revision: Accessor<number>;
  /** Changes whenever a chat or a provider changes. */
  chatRevision: Accessor<number>;
  notice: Accessor<Notice | undefined>;
  showNotice(notice: Notice | undefined): void;
  /** Asks in a dialog that outlasts the page that asked. Resolves to whether the user went ahead. */
  ask(question: Question): Promise<boolean>;
  question: Accessor<(Question & { answer(goesAhead: boolean): void }) | undefined>;
  /** Returns an error handler that shows the error as a notice with this title. */
  notifyFailure(title: string): (error: Error) => void;
  /** Returns the registered hotkey of an action, if it has one. */
  hotkey(verb: string): string | undefined;
  onWindowCommand(commandListener: (command: Events['window']['command']) => void): void;
  /** The view that was last requested. */
  surface: Accessor<Surface | undefined>;
  showSurface(surface: Surface | undefined): void;
  /** Gives dropped files to the view that takes them, or else has them extracted. */
  handleDroppedFiles(paths: string[], refused?: Refused[]): Promise<unknown>;
  /** Has a view take the dropped files. Returns the function that ends this. */
  takeDroppedFiles(handler: (paths: string[]) => Promise<unknown>): () => void;
  /** Runs an action. The hub announces its outcome as a notice. */
  run(verb: string, args?: Record<string, unknown>): Promise<unknown>;
}

export function connectHub(shell: Shell): Hub {
  const [connection, setConnection] = createSignal<ConnectionState>('connecting');
  const [state, setState] = createSignal<HubState>();
  const [revision, setRevision] = createSignal(0);
  const [chatRevision, setChatRevision] = createSignal(0);
  const [notice, showNotice] = createSignal<Notice>();
  const [surface, showSurface] = createSignal<Surface>();

  const [question, setQuestion] = createSignal<ReturnType<Hub['question']>>();

  let isExiting = false;
  let commandListener: Parameters<Hub['onWindowCommand']>[0] | undefined;

  let dropHandler: Parameters<Hub['takeDroppedFiles']>[0] | undefined;

  const client = createClient((request) => {
    if (connection() === 'open') send(request);
    else if (request.type === 'call')
      throw new HubError('disconnected', 'The hub is not connected. Try again in a moment.');
  });

  function handle(event: HubEvent): void {
    if (event.event === 'state') setState(stateInWindowWords(event.data));
    else if (event.event === 'notice') showNotice(noticeInWindowWords(event.data));
    else if (event.event === 'surface') showSurface(event.data);
    else if (event.event === 'entries-changed') setRevision(revision() + 1);
    else if (event.event === 'chats-changed') setChatRevision(chatRevision() + 1);
    else if (event.event === 'window') {
      isExiting ||= event.data.command === 'close';
      commandListener?.(event.data.command);
    }
  }

  const send: (request: Request) => void = shell.connect({
    opened() {
      isExiting = false;
      setConnection('open');
      client.subscribe(handle);
    },
    received: client.receive,
    closed(reason) {
      setConnection(isExiting ? 'exited' : reason);
      client.disconnected();
    },
  });

  const call: Call = (method, params, options) =>
    client.call(method, params, options).catch(({ code, message }: HubError) => {
      throw new HubError(code, inWindowWords(message));
    });
  const run: Hub['run'] = (verb, args) =>
    call('action.run', { verb, args }).catch(({ code, message }: HubError) => {
      // The hub announces every failure but the one that it never heard of.
      if (code === 'disconnected' && !isExiting) showNotice({ level: 'error', title: 'Not done', message });
    });

  return {
    call,
    question,
    ask: (asked) =>
      new Promise((resolve) => {
        question()?.answer(false);
        setQuestion({
          ...asked,
          answer(goesAhead) {
            setQuestion(undefined);
            resolve(goesAhead);
          },
        });
      }),
    connection,
    state,
    revision,
    chatRevision,
    notice,
    showNotice,
    notifyFailure:
      (title) =>
      ({ message }) =>
        void showNotice({ level: 'error', title, message }),
    hotkey: (verb) =>
      state()?.hotkeys.find((hotkey) => hotkey.verb === verb && hotkey.status === 'registered')?.binding,
    onWindowCommand(listener) {
      commandListener = listener;
    },

    surface,
    showSurface,
    run,
    handleDroppedFiles(paths, refused = []) {
      if (!dropHandler) return run('extract-documents-structured', { paths, drop: { refused } });
      const message = refused.map(({ file, message: why }) => `${file}: ${why}`).join(' ');
      return dropHandler(paths).then(
        () => message && showNotice({ level: 'error', title: 'Not attached', message }),
      );
    },
    takeDroppedFiles(handler) {
      dropHandler = handler;
      return () => {
        if (dropHandler === handler) dropHandler = undefined;
      };
    },
  };
}
