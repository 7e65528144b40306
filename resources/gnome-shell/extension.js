// SmrtHub's bridge into GNOME Shell, which lets no ordinary app watch the clipboard, see other windows, hold
// hotkeys or press keys. It decides nothing and keeps no content. Only a caller that has shown the key, a file
// that just the user can read, is answered or sent anything.
//
// For Shell 43 and 44, the installer rewrites the imports and the export line by line.
import Clutter from 'gi://Clutter';
import Gio from 'gi://Gio';
import GLib from 'gi://GLib';
import GObject from 'gi://GObject';
import Meta from 'gi://Meta';
import Shell from 'gi://Shell';
import St from 'gi://St';
import * as Main from 'resource:///org/gnome/shell/ui/main.js';
import * as PanelMenu from 'resource:///org/gnome/shell/ui/panelMenu.js';
import * as PopupMenu from 'resource:///org/gnome/shell/ui/popupMenu.js';
import * as Screenshot from 'resource:///org/gnome/shell/ui/screenshot.js';

const [busName, objectPath] = ['app.smrthub.Shell1', '/app/smrthub/Shell'];
const clipboard = Meta.SelectionType.SELECTION_CLIPBOARD;
const chunkBytes = 4 * 1024 * 1024;
const copyTypes = ['u', 's', 'as', 'a(sssub)'];

// The types of each method's arguments and results.
const methods = {
  Attach: [['s'], ['b']],
  Current: [[], copyTypes],
  Read: [['u', 'u', 's', 'u'], []],
  Write: [['s', 'ay'], []],
  Windows: [[], ['a(sssub)']],
  Focus: [['s'], []],
  Press: [['au'], []],
  Pointer: [[], ['i', 'i', 'b', 'i']],
  SetHotkeys: [['as'], ['ab']],
  SetMenu: [['a(sss)'], []],
  Snip: [['u'], []],
  CancelSnip: [[], []],
};

function interfaceXml() {
  const args = (types, direction) =>
    types.map((type) => `<arg type="${type}" direction="${direction}"/>`).join('');
  const members = Object.entries(methods).map(
    ([name, [given, results]]) =>
      `<method name="${name}">${args(given, 'in')}${args(results, 'out')}</method>`,
  );
  return `<node><interface name="${busName}">${members.join('')}</interface></node>`;
}

function describe(window) {
  const pid = Math.max(0, window.get_pid());
  return [
    String(window.get_id()),
    window.get_wm_class() ?? '',
    window.get_title() ?? '',
    pid,
    window.has_focus(),
  ];
}

function listWindows() {
  return global.display.get_tab_list(Meta.TabList.NORMAL_ALL, null);
}

function requireUnlocked() {
  if (Main.sessionMode.isLocked) throw new Error('The screen is locked.');
}

/** One attached hub, with what it holds in the Shell. The capitalised methods are the D-Bus interface. */
class Client {
  constructor(bridge, name) {
    this.bridge = bridge;
    this.name = name;
    this.actions = [];
    this.watch = Gio.bus_watch_name(Gio.BusType.SESSION, name, 0, null, () => this.detach());
  }

  detach() {
    this.SetHotkeys([]);
    this.SetMenu([]);
    this.CancelSnip();
    Gio.bus_unwatch_name(this.watch);
    this.bridge.clients.delete(this.name);
  }

  emit(signal, types, values) {
    Gio.DBus.session.emit_signal(
      this.name,
      objectPath,
      busName,
      signal,
      new GLib.Variant(`(${types})`, values),
    );
  }

  sendData(token, stream) {
    stream.close(null);
    const bytes = stream.steal_as_bytes().toArray();
    for (let at = 0; at < bytes.length; at += chunkBytes)
      this.emit('Data', 'uay', [token, bytes.slice(at, at + chunkBytes)]);
  }

  Current() {
    return this.bridge.copy;
  }

  async Read(token, serial, type, limit) {
    // A newer copy has not passed the hub's privacy check.
    if (serial !== this.bridge.copy[0]) throw new Error('There is a newer copy.');
    const stream = Gio.MemoryOutputStream.new_resizable();
    const selection = global.display.get_selection();
    const result = await new Promise((resolve) =>
      selection.transfer_async(clipboard, type, limit, stream, null, (_, done) => resolve(done)),
    );
    selection.transfer_finish(result);
    this.sendData(token, stream);
  }

  Write(type, bytes) {
    this.bridge.expectedKind = 'own';
    St.Clipboard.get_default().set_content(St.ClipboardType.CLIPBOARD, type, new GLib.Bytes(bytes));
    this.bridge.expectedKind = null;
  }

  Windows() {
    return [listWindows().map(describe)];
  }

  Focus(id) {
    const window = listWindows().find((each) => String(each.get_id()) === id);
    if (window) Main.activateWindow(window, global.display.get_current_time_roundtrip());
  }

  Press(keys) {
    requireUnlocked();
    const backend = global.stage.context?.get_backend() ?? Clutter.get_default_backend();
    this.keyboard ??= backend
      .get_default_seat()
      .create_virtual_device(Clutter.InputDeviceType.KEYBOARD_DEVICE);
    for (const key of keys)
      this.keyboard.notify_key(GLib.get_monotonic_time(), key, Clutter.KeyState.PRESSED);
    for (const key of keys.reverse())
      this.keyboard.notify_key(GLib.get_monotonic_time(), key, Clutter.KeyState.RELEASED);
  }

  Pointer() {
    const [x, y, held] = global.get_pointer();
    const { SHIFT_MASK, CONTROL_MASK, MOD1_MASK, MOD4_MASK } = Clutter.ModifierType;
    return [x, y, (held & (SHIFT_MASK | CONTROL_MASK | MOD1_MASK | MOD4_MASK)) !== 0, global.screen_width];
  }

  SetHotkeys(accelerators) {
    const allow = (action, modes) =>
      Main.wm.allowKeybinding(Meta.external_binding_name_for_action(action), modes);
    for (const action of this.actions.filter(Boolean)) {
      allow(action, Shell.ActionMode.NONE);
      global.display.ungrab_accelerator(action);
    }
    this.actions = accelerators.map((keys) =>
      global.display.grab_accelerator(keys, Meta.KeyBindingFlags.IGNORE_AUTOREPEAT),
    );
    for (const action of this.actions.filter(Boolean))
      allow(action, Shell.ActionMode.NORMAL | Shell.ActionMode.OVERVIEW);
    return [this.actions.map(Boolean)];
  }

  SetMenu(items) {
    this.button?.destroy();
    this.button = null;
    if (items.length === 0) return;
    this.button = new PanelMenu.Button(0.5, 'SmrtHub');
    this.button.add_child(
      new St.Icon({ icon_name: 'edit-paste-symbolic', style_class: 'system-status-icon' }),
    );
    for (const [index, [id, title, group]] of items.entries()) {
      if (index > 0 && items[index - 1][2] !== group)
        this.button.menu.addMenuItem(new PopupMenu.PopupSeparatorMenuItem());
      const item = this.button.menu.addAction(title, () => this.emit('Chosen', 's', [id]));
      // The Shell's menus do not scroll, and this one must fit on a laptop's screen.
      item.set_style('padding-top: 3px; padding-bottom: 3px');
    }
    Main.panel.addToStatusArea(`smrthub${this.name}`, this.button);
    this.button.visible = !Main.sessionMode.isLocked;
  }

  async Snip(token) {
    requireUnlocked();
    this.CancelSnip();
    const selector = new Screenshot.SelectArea();
    this.selector = selector;
    const area = await selector.selectAsync();
    if (this.selector === selector) this.selector = null;
    if (!area) return;
    const stream = Gio.MemoryOutputStream.new_resizable();
    await new Shell.Screenshot().screenshot_area(area.x, area.y, area.width, area.height, stream);
    this.sendData(token, stream);
  }

  CancelSnip() {
    this.selector?._grabHelper.ungrab();
  }
}

export default class Bridge {
  constructor({ path }) {
    this.keyFile = `${path}/key`;
  }

  enable() {
    const selection = global.display.get_selection();
    this.clients = new Map();
    this.copy = [0, 'unknown', selection.get_mimetypes(clipboard), []];
    this.connections = [
      [
        selection,
        selection.connect('owner-changed', (_, type, source) => type === clipboard && this.changed(source)),
      ],
      [
        selection,
        selection.connect_after('owner-changed', (_, type) => type === clipboard && this.settled()),
      ],
      [global.display, global.display.connect('accelerator-activated', (_, action) => this.pressed(action))],
      [Main.sessionMode, Main.sessionMode.connect('updated', () => this.hideMenusIfLocked())],
    ];
    const handlers = Object.keys(methods).map((name) => [
      `${name}Async`,
      (args, call) => this.answer(name, args, call),
    ]);
    this.exported = Gio.DBusExportedObject.wrapJSObject(interfaceXml(), Object.fromEntries(handlers));
    this.exported.export(Gio.DBus.session, objectPath);
    this.owned = Gio.bus_own_name_on_connection(Gio.DBus.session, busName, 0, null, null);
  }

  disable() {
    Gio.bus_unown_name(this.owned);
    this.exported.unexport();
    for (const [object, id] of this.connections) object.disconnect(id);
    for (const client of this.clients.values()) client.detach();
  }

  async answer(name, args, call) {
    const sender = call.get_sender();
    const client = this.clients.get(sender);
    if (!client && name !== 'Attach')
      return call.return_dbus_error('org.freedesktop.DBus.Error.AccessDenied', 'Only SmrtHub is served.');
    try {
      const results = name === 'Attach' ? [this.attach(sender, args[0])] : await client[name](...args);
      call.return_value(new GLib.Variant(`(${methods[name][1].join('')})`, results ?? []));
    } catch (error) {
      call.return_dbus_error('org.freedesktop.DBus.Error.Failed', String(error));
    }
  }

  attach(sender, given) {
    // Digests are compared, so that the time taken says nothing of the key.
    const digest = (text) => GLib.compute_checksum_for_string(GLib.ChecksumType.SHA256, text, -1);
    const key = new TextDecoder().decode(GLib.file_get_contents(this.keyFile)[1]);
    if (!key || digest(given) !== digest(key)) return false;
    if (!this.clients.has(sender)) this.clients.set(sender, new Client(this, sender));
    return true;
  }

  // When an owner lets go, Mutter's keeper takes over between these two handlers of the same signal.
  changed(source) {
    if (!source) {
      this.expectedKind = 'keeper';
      return;
    }
    const type = GObject.type_name_from_instance(source);
    const kind = { MetaSelectionSourceWayland: 'wayland', MetaSelectionSourceX11: 'x11' }[type];
    this.announce(kind ?? this.expectedKind ?? 'shell', source.get_mimetypes());
  }

  settled() {
    if (this.expectedKind === 'keeper') this.announce('keeper', []);
  }

  announce(kind, types) {
    const window = ['wayland', 'x11'].includes(kind) && global.display.focus_window;
    this.expectedKind = null;
    this.copy = [this.copy[0] + 1, kind, types, window ? [describe(window)] : []];
    for (const client of this.clients.values()) client.emit('Copied', copyTypes.join(''), this.copy);
  }

  pressed(action) {
    for (const client of this.clients.values())
      if (client.actions.includes(action)) client.emit('Pressed', 'u', [client.actions.indexOf(action)]);
  }

  hideMenusIfLocked() {
    for (const { button } of this.clients.values()) if (button) button.visible = !Main.sessionMode.isLocked;
  }
}
