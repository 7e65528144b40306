// The shell worker runs one job that would block the hub, or that loads libraries the hub should not keep.
import { HubError } from '#core/errors.ts';
import { serveJob } from '../../../../base/process/job-server.ts';
import { choose, open, pick } from './dialogs.ts';
import { claimWindow, saveShortcut, setJumpList } from './links.ts';
import { drawPicture } from './pictures.ts';

const jobs = { pick, choose, open, saveShortcut, setJumpList, claimWindow, drawPicture };

export type ShellJobs = typeof jobs;

serveJob<keyof ShellJobs>(async (name, args: never[]) => {
  try {
    return await (jobs[name] as (...given: never[]) => unknown)(...args);
  } catch (error) {
    throw new HubError('no_desktop', `The Windows shell failed (${name}: ${(error as Error).message}).`);
  }
});
