export type DesktopFamily = 'sway' | 'hyprland' | 'kde' | 'gnome' | 'other';

export function desktopFamily(
  { SWAYSOCK, HYPRLAND_INSTANCE_SIGNATURE, XDG_CURRENT_DESKTOP = '' }: NodeJS.ProcessEnv = process.env,
): DesktopFamily {
  if (SWAYSOCK) return 'sway';
  if (HYPRLAND_INSTANCE_SIGNATURE) return 'hyprland';
  return (
    (['sway', 'hyprland', 'kde', 'gnome'] as const).find((name) =>
      XDG_CURRENT_DESKTOP.toLowerCase().includes(name),
    ) ?? 'other'
  );
}

/**
 * Wayland lets no program place, hide or raise a window, but XWayland does. Tiling compositors place windows
 * themselves, and under Sway's XWayland the window stays black.
 */
export function windowUsesXwayland(): boolean {
  const { WAYLAND_DISPLAY, DISPLAY } = process.env;
  return Boolean(WAYLAND_DISPLAY && DISPLAY) && /^(?:gnome|kde)$/.test(desktopFamily());
}
