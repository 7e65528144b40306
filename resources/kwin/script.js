// Runs inside KWin 5.27 or 6, and answers SmrtHub's questions about windows. A script can only make D-Bus calls,
// so it keeps one open: the reply is the next question. The hub defines `hub`, its address, above this text.
const isKwin6 = workspace.windowList !== undefined;
const idOf = (window) => String(window.internalId);
const active = () => (isKwin6 ? workspace.activeWindow : workspace.activeClient);
let recent = [];

function remember(window) {
  if (window) recent = [idOf(window)].concat(recent.filter((id) => id !== idOf(window))).slice(0, 64);
}

function listWindows() {
  const rank = (window) => (recent.includes(idOf(window)) ? recent.indexOf(idOf(window)) : recent.length);
  return Array.from(isKwin6 ? workspace.windowList() : workspace.clientList())
    .filter((window) => window.normalWindow || window.dialog || window === active())
    .sort((a, b) => rank(a) - rank(b) || b.stackingOrder - a.stackingOrder);
}

const answers = {
  windows: () =>
    listWindows().map((window) => ({
      id: idOf(window),
      app: String(window.resourceClass),
      title: window.caption,
      pid: window.pid,
      isFocused: window === active(),
    })),
  focus(id) {
    const window = listWindows().find((each) => idOf(each) === id);
    if (window) workspace[isKwin6 ? 'activeWindow' : 'activeClient'] = window;
    return null;
  },
  pointer: () => ({
    x: workspace.cursorPos.x,
    y: workspace.cursorPos.y,
    desktopWidth: workspace.virtualScreenSize.width,
  }),
  ping: () => null,
};

function report(answer) {
  callDBus(hub, '/', 'app.smrthub.KWin', 'Report', JSON.stringify(answer), (text) => {
    const [question, argument] = JSON.parse(text);
    report(answers[question](argument));
  });
}

(isKwin6 ? workspace.windowActivated : workspace.clientActivated).connect(remember);
remember(active());
report(null);
