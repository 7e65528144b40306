import { jumpingClock, vanishingDesktop } from './clock-and-desktop.ts';
import { commandsAtOnce, orphanedProcesses, restarts } from './concurrency.ts';
import { fullDisk, readOnlySpace, vanishingSpace } from './disks.ts';
import { changedFiles, damage } from './files.ts';
import { kills, migrationKills } from './kills.ts';
import { switchKills } from './switching.ts';
import { updateKills } from './updates.ts';

/** The stress scenarios. Each throws if a guarantee is broken, or if it cannot run here. */
export const scenarios = {
  kills,
  'migration-kills': migrationKills,
  'update-kills': updateKills,
  'switch-kills': switchKills,
  'full-disk': fullDisk,
  'read-only-space': readOnlySpace,
  'vanishing-space': vanishingSpace,
  'changed-files': changedFiles,
  damage,
  'jumping-clock': jumpingClock,
  'vanishing-desktop': vanishingDesktop,
  'commands-at-once': commandsAtOnce,
  restarts,
  leftovers: orphanedProcesses,
};

export const sizes = {
  full: {
    kills: 500,
    migrationKills: 50,
    updateKills: 100,
    switchKills: 200,
    rounds: 10,
    commands: 20,
    restarts: 50,
    isTimed: true,
  },
  short: {
    kills: 7,
    migrationKills: 1,
    updateKills: 3,
    switchKills: 4,
    rounds: 2,
    commands: 4,
    restarts: 3,
    isTimed: false,
  },
};
