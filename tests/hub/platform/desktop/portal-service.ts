// The GlobalShortcuts, Screenshot and Registry portals as their specification has them, with the user's part scripted.
// `backend` switches to how one desktop's own source departs from it.
import dbus from 'dbus-native';
import { defer } from '../../../support/scope.ts';

const root = '/org/freedesktop/portal/desktop';
const signatures = {
  Register: 'sa{sv}',
  CreateSession: 'a{sv}',
  BindShortcuts: 'oa(sa{sv})sa{sv}',
  ListShortcuts: 'oa{sv}',
  Screenshot: 'sa{sv}',
  Get: 'ss',
};
const text = (value) => new dbus.Variant('s', value);

export async function startPortal(busAddress, interfaces = ['GlobalShortcuts', 'Screenshot']) {
  const bus = dbus.createClient({ busAddress, variants: 'plain', plainValues: true });
  bus.connection.on('error', () => {});
  const sessions = new Map();
  const described = (triggers) =>
    Object.entries(triggers).map(([id, trigger]) => [id, [['trigger_description', text(trigger)]]]);
  const signal = (destination, path, name, member, signature, body) =>
    bus.connection.message({
      type: dbus.messageType.signal,
      serial: bus.serial++,
      destination,
      path,
      interface: `org.freedesktop.portal.${name}`,
      member,
      signature,
      body,
    });
  const toSessions = (member, signature, ...body) => {
    for (const [handle, { sender }] of sessions)
      signal(sender, root, 'GlobalShortcuts', member, signature, [handle, ...body]);
  };

  const portal = {
    calls: [],
    needsAppId: false,
    /** 'Plasma 5.27', 'Plasma 6.2', 'Plasma 6.4.0' or 'GNOME 48.0'. */
    backend: undefined,
    /** The shortcuts that are stored, by session token. */
    groups: new Map(),
    settingsOpened: 0,
    sessions,
    /** What the user grants of the shortcuts that are asked for, or undefined to cancel. */
    grant: (wanted) =>
      Object.fromEntries(wanted.map(([id, { preferred_trigger }]) => [id, `Press ${preferred_trigger}`])),
    /** The address of the user's screenshot, or undefined to cancel. */
    shoot: () => undefined,
    activate: (id) => toSessions('Activated', 'osta{sv}', id, 1n, []),
    change: (triggers) => toSessions('ShortcutsChanged', 'oa(sa{sv})', described(triggers)),
    stop: () => bus.connection.end(),
  };

  async function answer(message) {
    const { sender, member, signature = '', body = [], path } = message;
    const pathFor = (kind, token) => `${root}/${kind}/${sender.slice(1).replaceAll('.', '_')}/${token}`;
    const refuse = (why) => bus.sendError(message, 'org.freedesktop.DBus.Error.InvalidArgs', why);
    const isLate = portal.calls.some((call) => call.sender === sender);
    portal.calls.push({ sender, member, body });
    if (signature !== (signatures[member] ?? '')) return refuse('Wrong signature');
    if (member === 'Register') return isLate ? refuse('Registered too late') : bus.sendReply(message, '', []);
    if (member === 'Get')
      return interfaces.includes(body[0].split('.').at(-1))
        ? bus.sendReply(message, 'v', [new dbus.Variant('u', 2)])
        : refuse('No such interface');
    if (member === 'CreateSession' && portal.needsAppId) return refuse('An app id is required');
    if (member === 'Close') return bus.sendReply(message, '', [], sessions.delete(path));
    if (member === 'BindShortcuts' && sessions.get(body[0])?.bound !== false)
      return refuse('Invalid session');

    const handle = pathFor('request', body.at(-1).handle_token);
    bus.sendReply(message, 'o', [handle]);
    let [results, code] = [null, undefined];
    const token = String(body[0]).split('/').at(-1);
    const list = (triggers = {}) => [['shortcuts', new dbus.Variant('a(sa{sv})', described(triggers))]];
    if (member === 'CreateSession') {
      const session = pathFor('session', body[0].session_handle_token);
      sessions.set(session, { sender, bound: false });
      results = [['session_handle', text(session)]];
    } else if (member === 'BindShortcuts') {
      sessions.get(body[0]).bound = true;
      const granted = portal.backend === 'Plasma 5.27' ? {} : await portal.grant(body[1]);
      if (granted) portal.groups.set(token, granted);
      results = granted && (portal.backend === 'Plasma 6.4.0' ? [] : list(granted));
      if (/^Plasma (?:5|6\.2)/.test(portal.backend)) portal.settingsOpened++;
      if (granted && portal.backend === 'GNOME 48.0') {
        portal.change(granted);
        code = 32_767;
      }
    } else if (member === 'ListShortcuts') {
      results = list(portal.groups.get(token));
    } else {
      const uri = await portal.shoot();
      results = uri && [['uri', text(uri)]];
    }
    signal(sender, handle, 'Request', 'Response', 'ua{sv}', [code ?? (results ? 0 : 1), results ?? []]);
  }

  const [library] = bus.connection.listeners('message');
  bus.connection
    .off('message', library)
    .on('message', (message) => (message.type === dbus.messageType.methodCall ? answer : library)(message));
  await bus.ownName('org.freedesktop.portal.Desktop');
  defer(portal.stop);
  return portal;
}
