// Runs when a portable build's executable is opened directly. That Neutralino process has no window. This
// starts SmrtHub as the command would, with its usual port and folders, and then tells that process to exit.
import { once } from 'node:events';
import { json } from 'node:stream/consumers';
import type { WindowCredentials } from '#core/protocol/methods/window.ts';
import { entryPoint } from '../base/installation.ts';
import { launch } from '../base/process/programs.ts';

const { nlPort, nlToken, nlConnectToken, nlExtensionId } = (await json(process.stdin)) as WindowCredentials;
await launch(process.execPath, [entryPoint('launcher')]);

const socket = new WebSocket(
  `ws://127.0.0.1:${nlPort}?extensionId=${nlExtensionId}&connectToken=${nlConnectToken}`,
);
await once(socket, 'open');
socket.send(JSON.stringify({ id: 'exit', method: 'app.exit', accessToken: nlToken, data: {} }));
