// The parts of the untyped `x11` package that the adapter uses.
declare module 'x11' {
  import type { EventEmitter } from 'node:events';
  import type { Socket } from 'node:net';

  /** Returning true marks an error as handled. */
  export type Callback<Value = void> = (error: XError | null | undefined, value: Value) => boolean;

  export interface XError extends Error {
    error?: number;
  }

  /** Each kind of event fills in only its own fields. */
  export interface XEvent {
    name?: string;
    type: number;
    /** The last request that the server had handled when this happened. */
    seq: number;
    time: number;
    wid: number;
    atom: number;
    state: number;
    keycode: number;
    buttons: number;
    rootx: number;
    rooty: number;
    detail: number;
    owner: number;
    requestor: number;
    selection: number;
    target: number;
    property: number;
    subtype: number;
    timestamp: number;
    selectionTimestamp: number;
    xkbType?: number;
  }

  export interface Property {
    type: number;
    format: number;
    bytesAfter: number;
    data: Buffer;
  }

  export interface Extensions {
    fixes: {
      firstEvent: number;
      SelectSelectionInput(window: number, selection: number, mask: number): void;
    };
    res: {
      QueryClientIds(specs: { client: number; mask: number }[], done: Callback<{ value: number[] }[]>): void;
    };
    xinput: {
      AllMasterDevices: number;
      XISelectEvents(window: number, masks: { deviceId: number; mask: string[] }): void;
    };
    xkb: {
      UseCoreKbd: number;
      SelectEvents(
        device: number,
        which: number,
        clear: number,
        all: number,
        affectMap: number,
        map: number,
        details: object,
      ): void;
      GetState(device: number, done: Callback<{ group: number }>): void;
    };
  }

  export interface Client extends EventEmitter {
    seq_num: number;
    stream?: Socket;
    require<Name extends keyof Extensions>(name: Name, done: Callback<Extensions[Name]>): void;
    AllocID(): number;
    InternAtom(onlyIfExists: boolean, name: string, done: Callback<number>): void;
    GetAtomName(atom: number, done: Callback<string>): void;
    CreateWindow(
      id: number,
      parent: number,
      x: number,
      y: number,
      width: number,
      height: number,
      border: number,
      depth: number,
      kind: number,
      visual: number,
      values: object,
    ): void;
    ChangeWindowAttributes(window: number, values: object): void;
    DestroyWindow(window: number): void;
    QueryTree(window: number, done: Callback<{ parent: number; children: number[] }>): void;
    GetInputFocus(done: Callback<{ focus: number }>): void;
    ChangeProperty(
      mode: number,
      window: number,
      name: number,
      type: number,
      format: number,
      data: Buffer | number[],
    ): void;
    DeleteProperty(window: number, name: number): void;
    GetProperty(
      remove: number,
      window: number,
      name: number,
      type: number,
      offset: number,
      length: number,
      done: Callback<Property>,
    ): void;
    SetSelectionOwner(owner: number, selection: number, time: number): void;
    GetSelectionOwner(selection: number, done: Callback<number>): void;
    ConvertSelection(
      requestor: number,
      selection: number,
      target: number,
      property: number,
      time: number,
    ): void;
    SendClientMessage(
      destination: number,
      window: number,
      type: number,
      format: number,
      data: number[],
    ): void;
    SendEvent(destination: number, propagate: number, mask: number, event: object): void;
    GetKeyboardMapping(first: number, count: number, done: Callback<number[][]>): void;
    GetModifierMapping(done: Callback<number[][]>): void;
    GrabKey(
      window: number,
      ownerEvents: number,
      modifiers: number,
      key: number,
      pointerMode: number,
      keyboardMode: number,
      done: Callback,
    ): void;
    UngrabKey(window: number, key: number, modifiers: number): void;
  }

  export interface Display {
    client: Client;
    screen: { root: number }[];
    resource_mask: number;
    min_keycode: number;
    max_keycode: number;
  }

  const x11: {
    createClient(options: { shm: false }, done: (error: Error | undefined, display: Display) => void): Client;
    eventMask: Record<'PropertyChange', number>;
  };
  export default x11;
}
