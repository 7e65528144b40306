import type { Check } from '#core/protocol/state.ts';
import { formatBinding } from '#core/settings/binding.ts';
import { ownCommand } from '../../../base/installation.ts';
import { quoteForShell } from '../../../base/process/quoting.ts';
import type { Shortcut } from '../desktop.ts';
import type { DesktopFamily } from './family.ts';
import { gnomeAccelerator, keysymName } from './key-names.ts';

const gnomeSchema = 'org.gnome.settings-daemon.plugins.media-keys';
const gnomePath = (verb: string): string =>
  `/${gnomeSchema.replaceAll('.', '/')}/custom-keybindings/smrthub-${verb}/`;

function commandOf(verb: string): string {
  return [...ownCommand(), '--action', verb].map(quoteForShell).join(' ');
}

function swayLine({ verb, binding: { modifiers, key } }: Shortcut): string {
  const held = modifiers.map(
    (modifier) => ({ Ctrl: 'Control', Shift: 'Shift', Alt: 'Mod1', Super: 'Mod4' })[modifier],
  );
  return `bindsym --to-code --no-repeat ${[...held, keysymName(key)].join('+')} exec ${commandOf(verb)}`;
}

function hyprlandLine({ verb, binding: { modifiers, key } }: Shortcut): string {
  return `bind = ${modifiers.join(' ').toUpperCase()}, ${keysymName(key)}, exec, ${commandOf(verb)}`;
}

function hyprlandLuaLine({ verb, binding: { modifiers, key } }: Shortcut): string {
  const keys = [...modifiers.map((modifier) => modifier.toUpperCase()), keysymName(key)].join(' + ');
  return `hl.bind("${keys}", hl.dsp.exec_cmd(${JSON.stringify(commandOf(verb))}))`;
}

function gnomeLines(shortcuts: Shortcut[]): string[] {
  const settings = shortcuts.flatMap(({ verb, title, binding: keys }) => {
    const binding = gnomeAccelerator(keys);
    return Object.entries({ name: `SmrtHub: ${title}`, command: commandOf(verb), binding }).map(
      ([setting, value]) =>
        `gsettings set ${gnomeSchema}.custom-keybinding:${gnomePath(verb)} ${setting} ${quoteForShell(JSON.stringify(value))}`,
    );
  });
  // The user's other shortcuts stay in the list.
  const others = `$(gsettings get ${gnomeSchema} custom-keybindings | grep -o "'[^']*'" | grep -v /smrthub- | tr '\\n' ,)`;
  const ours = shortcuts.map(({ verb }) => `'${gnomePath(verb)}'`).join(',');
  return [...settings, `gsettings set ${gnomeSchema} custom-keybindings "[${others}${ours}]"`];
}

function plainLine({ verb, binding }: Shortcut): string {
  return `${formatBinding(binding)}  ${commandOf(verb)}`;
}

export function bindingCheck(family: DesktopFamily, shortcuts: Shortcut[], isRefused: boolean): Check {
  const lines = {
    sway: () => ['Add to ~/.config/sway/config, then run "swaymsg reload":', ...shortcuts.map(swayLine)],
    hyprland: () => [
      'Add to ~/.config/hypr/hyprland.conf:',
      ...shortcuts.map(hyprlandLine),
      '# Or, if you have hyprland.lua, add there:',
      ...shortcuts.map(hyprlandLuaLine),
    ],
    gnome: () => ['Run in a terminal:', ...gnomeLines(shortcuts)],
    kde: () => ['In System Settings, Shortcuts, add these commands:', ...shortcuts.map(plainLine)],
    other: () => ["Bind these in your compositor's settings:", ...shortcuts.map(plainLine)],
  }[family]();
  return {
    name: 'bindings',
    status: 'warning',
    // From 1.21 the portal refuses an app that has no desktop entry.
    detail: isRefused
      ? 'The desktop refused the hotkeys. Run "smrthub integrate" and start SmrtHub again, or bind them yourself.'
      : 'This desktop gives apps no hotkeys, so they are bound in its own settings.',
    fix: lines.join('\n'),
  };
}
