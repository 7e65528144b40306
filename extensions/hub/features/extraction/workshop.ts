import type { Services } from '../../services.ts';
import type { Capture } from '../capture/capture.ts';
import type { Reader } from './client.ts';
import type { Jobs } from './jobs.ts';
import type { Store } from './structured/store.ts';

/** What the hub's extraction flows work with. */
export interface Workshop extends Services {
  capture: Capture;
  /** For snips and the clipboard, with someone waiting. */
  quickReader: Reader;
  /** For batches and background reading. It runs at a lower priority, so that hotkeys answer throughout. */
  bulkReader: Reader;
  jobs: Jobs;
  store: Store;
}
