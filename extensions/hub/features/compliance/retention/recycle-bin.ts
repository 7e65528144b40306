import { parse } from 'node:path';
import koffi from 'koffi';

const fixedDrive = 3;
const deleteAction = 3;
const flags = {
  silent: 0x4,
  noConfirmation: 0x10,
  allowUndo: 0x40,
  noErrorDialog: 0x400,
  askBeforeDestroying: 0x4000,
};

/**
 * Moves a file to the Recycle Bin. It runs in the compliance worker, because it blocks while Windows asks
 * about a file that the bin cannot take.
 */
export function recycle({ path }: { path: string }): null {
  // On other drives Windows has no Recycle Bin, and would delete the file for good.
  if (koffi.load('kernel32.dll').func('GetDriveTypeW', 'uint', ['str16'])(parse(path).root) !== fixedDrive)
    return null;
  const operation = koffi.struct({
    window: 'void *',
    action: 'uint',
    from: 'void *',
    to: 'void *',
    flags: 'uint16',
    aborted: 'int',
    mappings: 'void *',
    title: 'void *',
  });
  koffi.load('shell32.dll').func('SHFileOperationW', 'int', [koffi.pointer(operation)])({
    action: deleteAction,
    from: Buffer.from(`${path}\0\0`, 'utf16le'),
    flags: Object.values(flags).reduce((all, flag) => all | flag),
  });
  return null;
}
