export interface Size {
  width: number;
  height: number;
}

export interface Position {
  x: number;
  y: number;
}

export type Bounds = Size & Position;

/** Changes to apply to a window. Omitted fields stay as they are. */
export interface Placement {
  position?: Position;
  size?: Size;
  limits?: { least: Size; most: Size };
  conceal?: boolean;
  /** The handle of a window that was concealed. */
  reveal?: number;
}

export interface PlacementResult {
  /** The window's bounds before the change. */
  bounds: Bounds;
  handle: number;
}
