import { z } from 'zod';
import type { UpdateNews } from '../state.ts';
import { method } from './method.ts';

export interface UpdateStatus {
  version: string;
  /** Why this installation does not update itself, and what to do instead. */
  unavailable?: string;
  /** The server that updates come from. */
  host?: string;
  mode: 'ask' | 'automatic' | 'manual' | 'off';
  /** When the server was last asked, in ISO 8601. */
  checkedAt?: string;
  /** Why the last check or download failed. */
  problem?: string;
  /** All that there is to tell, whether or not it has been dismissed. */
  news: UpdateNews[];
}

export interface UpdateOutcome {
  /** `ready`: downloaded and checked, and used from the next start. */
  status: 'current' | 'available' | 'ready';
  version: string;
  latest: string;
  /** What changed, and the size of the download, if `latest` is newer. */
  notes?: string;
  bytes?: number;
}

const agree = z.boolean().default(false);

export const updateMethods = {
  'update.status': method(
    'Whether this installation updates itself, and what it has done. Uses no network.',
    {},
  ).returns<UpdateStatus>(),
  'update.check': method(
    'Asks for the latest version. The first request needs `agree`, which turns automatic updates on.',
    {
      agree,
    },
  ).returns<UpdateOutcome>(),
  'update.download': method('As `update.check`, and makes a newer version ready for the next start.', {
    agree,
  }).returns<UpdateOutcome>(),
  'update.restart': method('Exits and starts again, with the version that is ready.', {}).returns<null>(),
  'update.dismiss': method("Takes the news about updates out of the window's state.", {}).returns<null>(),
};
