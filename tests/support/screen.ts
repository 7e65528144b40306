import sharp from 'sharp';
import { eventually } from './scope.ts';
import { connectDisplay } from './x11.ts';

/** Shows a picture at an exact place on a desktop. Resolves to the function that takes it away. */
export async function showPicture(desktop, png, left, top) {
  const { data, info } = await sharp(png).ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  // X wants blue first.
  for (let at = 0; at < data.length; at += 4) [data[at], data[at + 2]] = [data[at + 2], data[at]];
  const { client, screen } = await connectDisplay(desktop);
  const [{ root }] = screen;
  const [pixmap, pen, window] = [client.AllocID(), client.AllocID(), client.AllocID()];
  const drawn = () => new Promise((resolve) => client.GetInputFocus(resolve));
  client.CreatePixmap(pixmap, root, 24, info.width, info.height);
  client.CreateGC(pen, pixmap, {});
  client.PutImage(2, pixmap, pen, info.width, info.height, 0, 0, 0, 24, data);
  client.CreateWindow(window, root, left, top, info.width, info.height, 0, 0, 1, 0, {
    backgroundPixmap: pixmap,
    overrideRedirect: 1,
  });
  client.MapWindow(window);
  await drawn();
  return () => {
    client.DestroyWindow(window);
    return drawn();
  };
}

/** Returns a function that writes what a window shows to a PNG file. */
export async function windowCamera(desktop, id) {
  const { client } = await connectDisplay(desktop);
  const ask = (name, ...args) =>
    new Promise((resolve, reject) =>
      client[name](...args, (error, value) => (error ? reject(error) : resolve(value)) ?? true),
    );
  return async (path) => {
    const { width, height } = await ask('GetGeometry', Number(id));
    const { data } = await ask('GetImage', 2, Number(id), 0, 0, width, height, 0xffffffff);
    for (let at = 0; at < data.length; at += 4) [data[at], data[at + 2]] = [data[at + 2], data[at]];
    await sharp(data, { raw: { width, height, channels: 4 } })
      .removeAlpha()
      .png()
      .toFile(path);
  };
}

/** Waits until a window with this title is on the screen, or until none is. */
export function windowShown(desktop, title, shown = true) {
  return eventually(
    async () =>
      ((await desktop.run('xdotool', ['search', '--onlyvisible', '--name', `^${title}$`])).status === 0) ===
      shown,
  );
}

export function drag(desktop, [fromX, fromY], [toX, toY]) {
  return desktop.run(
    'xdotool',
    `mousemove ${fromX} ${fromY} mousedown 1 mousemove ${toX} ${toY} mouseup 1`.split(' '),
  );
}
