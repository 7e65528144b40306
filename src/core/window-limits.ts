export const rowHeight = 48;
/** How much wider the side rail is when it shows its labels. */
export const railExtraWidth = 180 - 48;

const minWidth = 520;

/** The window may take 30% to 60% of the work area, and at least 520 pixels if the screen allows. */
export function widthLimits(workAreaWidth: number): { min: number; max: number } {
  const min = Math.min(workAreaWidth, Math.max(minWidth, Math.round(workAreaWidth * 0.3)));
  return { min, max: Math.max(min, Math.round(workAreaWidth * 0.6)) };
}
