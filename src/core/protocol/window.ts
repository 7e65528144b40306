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
}
