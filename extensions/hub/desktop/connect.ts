import { absentDesktop } from './absent.ts';
import type { Desktop } from './desktop.ts';

/** Never fails: a desktop that cannot be reached says why through its checks. */
export async function connectDesktop(onLost: () => void): Promise<Desktop> {
  if (process.platform !== 'linux') {
    return absentDesktop(
      'The clipboard and hotkeys work on Linux with X11 only.',
      'Save files with "smrthub save FILE".',
    );
  }
  const fix = 'Start SmrtHub inside an X11 session, with DISPLAY and XAUTHORITY set.';
  if (!process.env.DISPLAY) return absentDesktop('There is no desktop: DISPLAY is not set.', fix);
  try {
    const { connectX11 } = await import('./x11/adapter.ts');
    return await connectX11(onLost);
  } catch (error) {
    return absentDesktop(`The X server cannot be used (${(error as Error).message.trim()}).`, fix);
  }
}
