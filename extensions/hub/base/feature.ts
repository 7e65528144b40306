import type { Check } from '#core/protocol/state.ts';
import type { Endpoint } from '../api/transport/session.ts';
import type { Windows } from '../api/window/feature.ts';
import type { Capture } from '../features/capture/capture.ts';
import type { FileClip } from '../features/saving/filing.ts';
import type { Saver } from '../features/saving/saver.ts';
import type { Services } from '../services.ts';

/** What a feature that stands on top of capture and saving is given. */
export interface Parts extends Services {
  capture: Capture;
  saver: Saver;
  file: FileClip;
  windows: Windows;
  /** Calls any method, once the hub has opened. */
  endpoint: Endpoint;
  /** False in a hub that was opened for one command. */
  resident: boolean;
}

export interface Feature<Handlers> {
  handlers: Handlers;
  /** Shown by `doctor` and `status`. One that has failed also stands in the window. */
  checks(): Check[];
  stop(): Promise<void>;
}
