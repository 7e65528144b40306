export interface Size {
  width: number;
  height: number;
}

export interface Position {
  x: number;
  y: number;
}

export type Bounds = Size & Position;

/** What is left out stays as it is. */
export interface Placement {
  position?: Position;
  size?: Size;
  limits?: { least: Size; most: Size };
  conceal?: boolean;
  /** The handle of a window that was concealed. */
  reveal?: number;
}

export interface Placed {
  /** From before the change. */
  bounds: Bounds;
  handle: number;
}
