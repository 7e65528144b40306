import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { createInstance } from '../../../support/instance.ts';

/** One request, with any Host. A body that is not text or bytes is sent as JSON. */
export async function ask(address, route, { body, headers = {} } = {}) {
  const [method, path] = route.split(' ');
  const sent = request(address, { method, path, headers, agent: false });
  sent.on('error', () => {});
  sent.end(typeof body === 'object' && !Buffer.isBuffer(body) ? JSON.stringify(body) : body);
  const [response] = await once(sent, 'response');
  const content = await text(response);
  const isJson = content && response.headers['content-type']?.includes('json');
  return {
    status: response.statusCode,
    headers: response.headers,
    body: isJson ? JSON.parse(content) : content,
  };
}

/** A hub whose bridge is on a free port. */
export async function startBridge(env = {}, args = ['serve']) {
  const instance = createInstance({ SMRTHUB_BRIDGE_ENABLED: 'true', SMRTHUB_BRIDGE_PORT: '0', ...env });
  const hub = await instance.serve(args);
  const { address } = await hub.call('bridge.status', {});
  const { token } = await hub.call('bridge.token', {});
  const send = (route, body, headers = {}) =>
    ask(address, route, { body, headers: { Authorization: `Bearer ${token}`, ...headers } });
  return { instance, hub, address, token, send };
}
