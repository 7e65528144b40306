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

export interface PopupRequest {
  /** The window's process. A browser window has none of its own. */
  pid?: number;
  size: Size;
  /** The handle of the window, if it is concealed. */
  hidden?: number;
}

// This leaves room for a title bar, and keeps the popup's first row from under the pointer.
const [margin, titleBar] = [8, 40];

/** Where a popup's top left corner goes, so that it is by the pointer and wholly within an area. */
export function nearPointer(pointer: Position, size: Size, area: Bounds): Position {
  return {
    x: Math.max(area.x, Math.min(pointer.x - margin * 4, area.x + area.width - size.width - margin)),
    y: Math.max(area.y, Math.min(pointer.y - margin, area.y + area.height - size.height - titleBar)),
  };
}
