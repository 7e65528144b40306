import { statfs } from 'node:fs/promises';
import { homedir } from 'node:os';

// From statfs(2): NFS, SMB, CIFS, SMB2, FUSE, 9P, Ceph, AFS and VirtualBox's shared folders.
const linuxRemoteTypes = [
  0x6969, 0x517b, 0xff53_4d42, 0xfe53_4d42, 0x6573_5546, 0x0102_1997, 0x00c3_6400, 0x5346_414f, 0x786f_4256,
];

/**
 * Whether a folder may be served by another machine, so that it can be slow to answer and can change without an
 * event. `realPath` must have no links in it; Windows then shows a mapped drive as a network path.
 */
export async function mayBeRemote(realPath: string): Promise<boolean> {
  if (process.platform === 'win32') return realPath.startsWith('\\\\');
  const { type } = await statfs(realPath);
  // macOS numbers its file systems anew at each start, so any kind but the home folder's is suspect.
  return process.platform === 'darwin'
    ? type !== (await statfs(homedir())).type
    : linuxRemoteTypes.includes(type >>> 0);
}
