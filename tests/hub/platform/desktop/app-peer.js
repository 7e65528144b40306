// A GTK 4 app, run by gjs, that copies and pastes on request. It answers each JSON line on its input with one.
import Gdk from 'gi://Gdk?version=4.0';
import Gio from 'gi://Gio';
import GLib from 'gi://GLib';
import Gtk from 'gi://Gtk?version=4.0';

const [appName, title] = ARGV;
GLib.set_prgname(appName);
Gtk.init();
const entry = new Gtk.Entry();
const window = new Gtk.Window({ title, child: entry, default_width: 400, default_height: 100 });
const clipboard = window.get_clipboard();
const loop = new GLib.MainLoop(null, false);
window.present();

const finished = (start) => new Promise((resolve) => start((_, result) => resolve(result)));
const bytesOf = (base64) => new GLib.Bytes(GLib.base64_decode(base64));
const pause = (ms) =>
  new Promise((resolve) => GLib.timeout_add(GLib.PRIORITY_DEFAULT, ms, () => resolve() ?? false));
let presses = 0;
const keys = new Gtk.EventControllerKey({ propagation_phase: Gtk.PropagationPhase.CAPTURE });
keys.connect('key-released', () => presses++);
window.add_controller(keys);

const requests = {
  state: () => ({ isActive: window.is_active, presses, typed: entry.text }),
  copy(formats) {
    const providers = Object.entries(formats).map(([type, base64]) =>
      Gdk.ContentProvider.new_for_bytes(type, bytesOf(base64)),
    );
    clipboard.set_content(Gdk.ContentProvider.new_union(providers));
    window.get_display().sync();
    while (GLib.MainContext.default().iteration(false));
    return clipboard.is_local();
  },
  async burst({ texts, gapMs }) {
    for (const text of texts) {
      clipboard.set_content(Gdk.ContentProvider.new_for_value(text));
      await pause(gapMs);
    }
  },
  async paste(type) {
    window.get_display().sync();
    while (GLib.MainContext.default().iteration(false));
    const [input] = clipboard.read_finish(
      await finished((done) => clipboard.read_async([type], 0, null, done)),
    );
    const output = Gio.MemoryOutputStream.new_resizable();
    const close = Gio.OutputStreamSpliceFlags.CLOSE_SOURCE | Gio.OutputStreamSpliceFlags.CLOSE_TARGET;
    output.splice_finish(await finished((done) => output.splice_async(input, close, 0, null, done)));
    return GLib.base64_encode(output.steal_as_bytes().toArray());
  },
  show(base64) {
    const picture = Gtk.Picture.new_for_paintable(Gdk.Texture.new_from_bytes(bytesOf(base64)));
    window.child = Object.assign(picture, {
      can_shrink: false,
      halign: Gtk.Align.CENTER,
      valign: Gtk.Align.CENTER,
    });
    window.fullscreen();
  },
  isFullScreen: () => window.is_fullscreen() && window.get_width() > 1000,
};

async function serve() {
  const lines = new Gio.DataInputStream({ base_stream: Gio.UnixInputStream.new(0, false) });
  for (;;) {
    const [line] = lines.read_line_finish_utf8(
      await finished((done) => lines.read_line_async(0, null, done)),
    );
    if (line === null) {
      // A GTK app hands its copy to an X11 clipboard manager as it quits.
      await finished((done) => clipboard.store_async(0, null, done));
      return loop.quit();
    }
    const [name, argument] = JSON.parse(line);
    try {
      print(JSON.stringify({ value: await requests[name](argument) }));
    } catch (error) {
      print(JSON.stringify({ error: String(error) }));
    }
  }
}

serve().catch(logError);
await (loop.runAsync?.() ?? loop.run());
