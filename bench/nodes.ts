import { delimiter, join } from 'node:path';
import { isExecutable } from '../extensions/hub/base/process/programs.ts';

/** The Nodes that may start `smrthub`, with their labels. */
export function nodes() {
  const folders = process.env.PATH.split(delimiter).filter((folder) => !folder.includes('node_modules'));
  const system = folders.map((folder) => join(folder, 'node')).find(isExecutable);
  return [['the bundled Node', process.execPath], ...(system ? [["the system's Node", system]] : [])];
}
