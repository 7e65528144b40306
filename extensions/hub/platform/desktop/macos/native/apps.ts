import koffi from 'koffi';
import type { Position } from '#core/protocol/window.ts';
import type { Pointer } from '../../native/memory.ts';
import {
  classNamed,
  flag,
  framework,
  integer,
  itemsOf,
  object,
  textOf,
  withAutoreleasePool,
} from './objc.ts';

export interface AppWindow {
  pid: number;
  app: string;
  /** The title is empty without the Screen Recording permission. */
  title: string;
}

const [onScreenWithoutDesktop, backgroundOnly] = [0x11, 2];
const [ignoringOtherApps, commandFlag, anyModifier, hardwareState, sessionTap] = [
  2, 0x100000, 0x1e0000, 1, 1,
];

const graphics = framework('CoreGraphics');
const copyWindows = graphics.func('void *CGWindowListCopyWindowInfo(uint32 options, uint32 relativeTo)');
const keyEvent = graphics.func('void *CGEventCreateKeyboardEvent(void *source, uint16 key, bool down)');
const setFlags = graphics.func('void CGEventSetFlags(void *event, uint64 flags)');
const postEvent = graphics.func('void CGEventPost(uint32 tap, void *event)');
const flagsState = graphics.func('uint64 CGEventSourceFlagsState(int32 state)');
const emptyEvent = graphics.func('void *CGEventCreate(void *source)');
const locationOf = graphics.func('CGEventGetLocation', koffi.struct({ x: 'double', y: 'double' }), [
  'void *',
]);
const release = framework('CoreFoundation').func('void CFRelease(void *object)');

export const mayRecordScreen: () => boolean = graphics.func('bool CGPreflightScreenCaptureAccess()');
export const askToRecordScreen: () => boolean = graphics.func('bool CGRequestScreenCaptureAccess()');
export const mayPressKeys: () => boolean = graphics.func('bool CGPreflightPostEventAccess()');
export const askToPressKeys: () => boolean = graphics.func('bool CGRequestPostEventAccess()');

/**
 * Lists windows from front to back. NSWorkspace would name the front app, but it needs a run loop on the main
 * thread.
 */
export function appWindows(): AppWindow[] {
  return withAutoreleasePool(() => {
    const windows = object(copyWindows(onScreenWithoutDesktop, 0), 'autorelease');
    const field = (window: Pointer, key: string): Pointer =>
      object(window, 'objectForKey:', koffi.decode(graphics.symbol(key), 'void *'));
    return (
      itemsOf(windows)
        .filter((window) => integer(field(window, 'kCGWindowLayer'), 'integerValue') === 0)
        .map((window) => ({
          pid: integer(field(window, 'kCGWindowOwnerPID'), 'integerValue'),
          app: textOf(field(window, 'kCGWindowOwnerName')),
          title: textOf(field(window, 'kCGWindowName')),
        }))
        // This leaves out background tools, such as those that draw borders around windows.
        .filter(
          ({ pid }) => application(pid) && integer(application(pid), 'activationPolicy') !== backgroundOnly,
        )
    );
  });
}

function application(pid: number): Pointer {
  return object(classNamed('NSRunningApplication'), 'runningApplicationWithProcessIdentifier:', pid);
}

export function bundleIdOf(pid: number): string {
  return withAutoreleasePool(() => textOf(object(application(pid), 'bundleIdentifier')));
}

export function activate(pid: number): void {
  withAutoreleasePool(() => flag(application(pid), 'activateWithOptions:', ignoringOtherApps));
}

export function modifiersAreUp(): boolean {
  return (Number(flagsState(hardwareState)) & anyModifier) === 0;
}

export function pressWithCommand(key: number): void {
  for (const down of [true, false]) {
    const event = keyEvent(null, key, down);
    setFlags(event, commandFlag);
    postEvent(sessionTap, event);
    release(event);
  }
}

export function pointerPosition(): Position {
  const event = emptyEvent(null);
  const { x, y } = locationOf(event);
  release(event);
  return { x: Math.round(x), y: Math.round(y) };
}
