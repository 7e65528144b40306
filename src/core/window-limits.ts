export const rowHeight = 48;
export const railGain = 180 - 48;

const narrowest = 520;

/** From 30% to 60% of the work area, but never under 520 pixels unless the screen is. */
export function widthLimits(workAreaWidth: number): { min: number; max: number } {
  const min = Math.min(workAreaWidth, Math.max(narrowest, Math.round(workAreaWidth * 0.3)));
  return { min, max: Math.max(min, Math.round(workAreaWidth * 0.6)) };
}
