import type { Box } from '#core/documents/document.ts';
import { type Connection, request } from './connection.ts';

/** A screenshot of the whole screen, shown dimmed above all windows. Its pixels stay in the X server. */
export interface FrozenScreen {
  window: number;
  /** The screenshot without the dimming. */
  pixmap: number;
  width: number;
  height: number;
  highlight(box: Box): void;
  hide(): void;
  free(): void;
}

const [inputOutput, includeInferiors, over] = [1, 1, 3];
const shade = [0, 0, 0, 0.4];
// The selection's frame is a white line inside a black one, so it shows on anything.
const frame = 2;

/** The root window spans every monitor in device pixels, so neither offsets nor scaling need any arithmetic. */
export async function freezeScreen(x: Connection): Promise<FrozenScreen> {
  const { client, root } = x;
  const [{ width, height, depth }, render] = await Promise.all([
    request<{ width: number; height: number; depth: number }>((done) => client.GetGeometry(root, done)),
    x.extension('render'),
  ]);
  const ids = Array.from({ length: 6 }, () => client.AllocID());
  const [pixmap = 0, dimmed = 0, backBuffer = 0, graphicsContext = 0, picture = 0, window = 0] = ids;
  const copy = (from: number, to: number, box: Box): void =>
    client.CopyArea(from, to, graphicsContext, box.x, box.y, box.x, box.y, box.width, box.height);

  client.CreateGC(graphicsContext, root, { subwindowMode: includeInferiors, graphicsExposures: 0 });
  for (const id of [pixmap, dimmed, backBuffer]) client.CreatePixmap(id, root, depth, width, height);
  copy(root, pixmap, { x: 0, y: 0, width, height });
  copy(pixmap, dimmed, { x: 0, y: 0, width, height });
  if (render && depth === 24) {
    render.CreatePicture(picture, dimmed, render.rgb24, {});
    render.FillRectangles(over, picture, shade, [0, 0, width, height]);
    render.FreePicture(picture);
  }
  client.CreateWindow(window, root, 0, 0, width, height, 0, 0, inputOutput, 0, {
    backgroundPixmap: dimmed,
    overrideRedirect: 1,
  });
  const [name, text] = await Promise.all([x.atom('WM_NAME'), x.atom('STRING')]);
  client.ChangeProperty(0, window, name, text, 8, Buffer.from('SmrtHub snip'));
  client.MapWindow(window);

  let shown: Box | undefined;
  return {
    window,
    pixmap,
    width,
    height,
    highlight(box) {
      const stale = boundingBox(box, shown ?? box);
      shown = box;
      // Drawing happens off-screen first, or the selection would flicker.
      copy(dimmed, backBuffer, stale);
      for (const [inset, colour] of [
        [frame, 'black_pixel'],
        [1, 'white_pixel'],
      ] as const) {
        client.ChangeGC(graphicsContext, { foreground: x.display.screen[0]?.[colour] });
        const [left, top] = [Math.max(0, box.x - inset), Math.max(0, box.y - inset)];
        const size = [box.x + box.width + inset - left, box.y + box.height + inset - top];
        client.PolyFillRectangle(backBuffer, graphicsContext, [left, top, ...size]);
      }
      copy(pixmap, backBuffer, box);
      copy(backBuffer, window, stale);
    },
    hide: () => client.UnmapWindow(window),
    free() {
      client.DestroyWindow(window);
      for (const id of [pixmap, dimmed, backBuffer]) client.FreePixmap(id);
      client.FreeGC(graphicsContext);
    },
  };
}

/** The bounding box of two selections, including their frames. */
function boundingBox(one: Box, other: Box): Box {
  const [x, y] = [
    Math.max(0, Math.min(one.x, other.x) - frame),
    Math.max(0, Math.min(one.y, other.y) - frame),
  ];
  return {
    x,
    y,
    width: Math.max(one.x + one.width, other.x + other.width) + frame - x,
    height: Math.max(one.y + one.height, other.y + other.height) + frame - y,
  };
}
