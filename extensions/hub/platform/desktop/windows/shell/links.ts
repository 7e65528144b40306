// Creates shortcuts and the taskbar's Jump List.
import koffi from 'koffi';
import { lastingResourcePath } from '../../../../base/installation.ts';
import { quoteForWindows } from '../../../../base/process/quoting.ts';
import { ownWindow } from '../native/focus.ts';
import { call, cast, checkHresult, create, guid, outPointer } from './com.ts';

export interface Link {
  title: string;
  command: string[];
}

/** The taskbar groups the window, shortcut and Jump List that share this id as one app. */
const appId = 'SmrtHub.App';
const icon = lastingResourcePath('icons/app.ico');

const interfaceIds = {
  link: '000214f9-0000-0000-c000-000000000046',
  file: '0000010b-0000-0000-c000-000000000046',
  properties: '886d8eeb-8cf2-4446-8d02-cdba1dbdcf99',
  array: '92ca9dcd-5622-4bba-a805-5e9f541bd8c9',
  collection: '5632b1a4-e38a-400a-928a-d4cd63230295',
  list: '6332debf-87b5-4670-90c0-5e57b408a49e',
};
const linkMethods = { setArguments: 11, setIcon: 17, setPath: 20 };
const listMethods = { setAppId: 3, begin: 4, addTasks: 7, commit: 8, remove: 10 };
const [setValue, commitValues, addObject, saveFile] = [6, 7, 5, 6];
const appModel = '9f4c2855-9f79-4b39-a8d0-e1d42de1d5f3';
const keys = {
  title: ['f29f85e0-4ff9-1068-ab91-08002b27b3d9', 2],
  relaunchCommand: [appModel, 2],
  relaunchIcon: [appModel, 3],
  relaunchName: [appModel, 4],
  appId: [appModel, 5],
} as const;
const wideString = 31;

function setProperties(store: bigint, values: Partial<Record<keyof typeof keys, string>>): void {
  for (const [name, text] of Object.entries(values)) {
    const [set, id] = keys[name as keyof typeof keys];
    const [characters, variant] = [Buffer.from(`${text}\0`, 'utf16le'), Buffer.alloc(24)];
    variant.writeUInt16LE(wideString);
    variant.writeBigUInt64LE(koffi.address(characters), 8);
    call(store, setValue, Buffer.concat([guid(set), Uint8Array.of(id, 0, 0, 0)]), variant);
    // This use keeps the buffer alive during the call above. Its address alone would not stop garbage
    // collection.
    characters.fill(0);
  }
  call(store, commitValues);
}

function createLink({ title, command: [program = '', ...args] }: Link): bigint {
  const link = create('00021401-0000-0000-c000-000000000046', interfaceIds.link);
  call(link, linkMethods.setPath, program);
  call(link, linkMethods.setArguments, args.map(quoteForWindows).join(' '));
  call(link, linkMethods.setIcon, icon, 0);
  setProperties(cast(link, interfaceIds.properties), { title, appId });
  return link;
}

export function saveShortcut(path: string, link: Link): void {
  call(cast(createLink(link), interfaceIds.file), saveFile, path, 1);
}

/** With no tasks, the list is removed. */
export function setJumpList(tasks: Link[]): void {
  const list = create('77f10cf0-3db5-4966-b520-b7c54fd35ed6', interfaceIds.list);
  if (tasks.length === 0) {
    call(list, listMethods.remove, appId);
    return;
  }
  const collection = create('2d3468c1-36a7-43b6-ac24-d3f02fd9607a', interfaceIds.collection);
  for (const task of tasks) call(collection, addObject, createLink(task));
  call(list, listMethods.setAppId, appId);
  outPointer((removed) =>
    call(list, listMethods.begin, new Uint32Array(1), guid(interfaceIds.array), removed),
  );
  call(list, listMethods.addTasks, collection);
  call(list, listMethods.commit);
}

/** Puts SmrtHub's window under its own taskbar button, so that pinning it pins SmrtHub and not the runtime. */
export function claimWindow({ title, command }: Link): void {
  const window = ownWindow();
  if (!window) return;
  const storeOf = koffi
    .load('shell32.dll')
    .func('int32 SHGetPropertyStoreForWindow(void *window, const void *face, void *store)');
  const store = outPointer((slot) => checkHresult(storeOf(window, guid(interfaceIds.properties), slot)));
  setProperties(store, {
    relaunchCommand: command.map(quoteForWindows).join(' '),
    relaunchName: title,
    relaunchIcon: `${icon},0`,
    appId,
  });
}
