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
    render: {
      rgb24: number;
      CreatePicture(id: number, drawable: number, format: number, values: object): void;
      /** The colour is red, green, blue and alpha, each from 0 to 1. */
      FillRectangles(operator: number, picture: number, colour: number[], rectangles: number[]): void;
      FreePicture(id: number): void;
    };
    res: {
      QueryClientIds(specs: { client: number; mask: number }[], done: Callback<{ value: number[] }[]>): void;
    };
    xinput: {
      AllMasterDevices: number;
      XISelectEvents(window: number, masks: { deviceId: number; mask: string[] }): void;
    };
    xinerama: {
      QueryScreens(done: Callback<{ x: number; y: number; width: number; height: number }[]>): void;
    };
    xtest: {
      KeyPress: number;
      KeyRelease: number;
      FakeInput(type: number, keycode: number, time: number, window: number, x: number, y: number): void;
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
    atoms: Record<string, number>;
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
    QueryPointer(window: number, done: Callback<{ keyMask: number; rootX: number; rootY: number }>): void;
    TranslateCoordinates(
      from: number,
      to: number,
      x: number,
      y: number,
      done: Callback<{ destX: number; destY: number }>,
    ): void;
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
    GrabPointer(
      window: number,
      ownerEvents: number,
      mask: number,
      pointerMode: number,
      keyboardMode: number,
      confineTo: number,
      cursor: number,
      time: number,
      done: Callback<number>,
    ): void;
    GrabKeyboard(
      window: number,
      ownerEvents: number,
      time: number,
      pointerMode: number,
      keyboardMode: number,
      done: Callback<number>,
    ): void;
    UngrabPointer(time: number): void;
    UngrabKeyboard(time: number): void;
    ConfigureWindow(window: number, values: { x: number; y: number; width: number; height: number }): void;
    MapWindow(window: number): void;
    UnmapWindow(window: number): void;
    GetGeometry(drawable: number, done: Callback<{ width: number; height: number; depth: number }>): void;
    CreatePixmap(id: number, drawable: number, depth: number, width: number, height: number): void;
    FreePixmap(id: number): void;
    CreateGC(id: number, drawable: number, values: object): void;
    ChangeGC(id: number, values: object): void;
    FreeGC(id: number): void;
    CopyArea(from: number, to: number, gc: number, ...fromToAndSize: number[]): void;
    PolyFillRectangle(drawable: number, gc: number, rectangles: number[]): void;
    GetImage(
      format: number,
      drawable: number,
      x: number,
      y: number,
      width: number,
      height: number,
      planes: number,
      done: Callback<{ depth: number; data: Buffer }>,
    ): void;
    OpenFont(id: number, name: string): void;
    CloseFont(id: number): void;
    CreateGlyphCursor(
      id: number,
      font: number,
      maskFont: number,
      glyph: number,
      maskGlyph: number,
      ...colours: unknown[]
    ): void;
    FreeCursor(id: number): void;
  }

  export interface Display {
    client: Client;
    screen: {
      root: number;
      root_visual: number;
      black_pixel: number;
      white_pixel: number;
      /** Visuals by depth and id. */
      depths: Record<number, Record<number, Record<'red_mask' | 'green_mask' | 'blue_mask', number>>>;
    }[];
    /** The pixmap format of each colour depth. */
    format: Record<number, { bits_per_pixel: number; scanline_pad: number }>;
    image_byte_order: number;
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
