import { actions } from '../actions.ts';
import { fileUriFromPath } from '../clips/file-uri.ts';
import type { ClipView, Fragment } from '../clips/view.ts';
import { HubError } from '../errors.ts';
import { methods } from './methods.ts';

type Json = Record<string, unknown>;

/** Calls a method, which checks its own parameters. */
type Invoke = (method: string, params: Json) => Promise<unknown>;

/** A route only translates between HTTP bodies and a method's parameters and result. */
type Route = (invoke: Invoke, body: Json) => Promise<object>;

const maxBatchItems = 100;

export const routes: Record<string, Route> = {
  'GET /status': async (invoke) => (await invoke('hub.status', {})) as object,
  'GET /source': async (invoke) => withLegacyKeys(await invoke('clipboard.source', { whole: true })),

  async 'POST /trigger'(invoke, body) {
    const name = String(textAt(body, 'hotkey', 'hotkeyName', 'command', 'action')).toLowerCase();
    const action = actions.find(({ verb, hotkey }) => verb === name || hotkey?.toLowerCase() === name);
    if (!action) {
      throw new HubError(
        'bad_request',
        'Name a hotkey or a verb, as in {"hotkey": "HOTKEY_SMRTSAVE"}. Run "smrthub actions --json" to see them.',
      );
    }
    // Top-level parameters such as local-only apply to a verb. With a hotkey name, extra keys are ignored.
    const known = action.verb === name ? methods[action.method].params.shape : {};
    const beside = Object.fromEntries(Object.entries(body).filter(([key]) => Object.hasOwn(known, key)));
    const args = body.args ?? {};
    const result = await invoke('action.run', {
      verb: action.verb,
      args: typeof args === 'object' && !Array.isArray(args) ? { ...beside, ...args } : args,
    });
    return { status: 'ok', action: action.verb, result };
  },

  async 'POST /clipboard'(invoke, body) {
    const text = body.text ?? body.content;
    const given = body.fragments ?? body.clipboardFragments ?? body.clipboard;
    if (!Array.isArray(given) && typeof text !== 'string')
      throw new HubError(
        'bad_request',
        'Give {"text": "…"}, or {"fragments": [{"type": "text", "content": "…"}]}.',
      );
    const fragments = Array.isArray(given) ? given : [{ type: body.type, content: text, html: body.html }];
    const nested = Object(body.sourceData ?? body.source);
    const view = await invoke('clipboard.add', {
      fragments: fragments.map((fragment) => fragmentFrom(Object(fragment))),
      title: textAt(body, 'sourceName', 'lblSourceName', 'title', 'source') ?? textAt(nested, 'name'),
      url: addressOf(textAt(body, 'sourcePath', 'lblPath', 'url') ?? textAt(nested, 'path')),
      app: textAt(body, 'appIdentity', 'app') ?? textAt(nested, 'app'),
    });
    return { status: 'ok', ...withLegacyKeys(view) };
  },

  'POST /structured-output': saveOutput,

  async 'POST /structured-output/batch'(invoke, { items, runId }) {
    if (!Array.isArray(items) || items.length === 0)
      throw new HubError('bad_request', 'Give {"items": [{"document": {…}}]}, with at least one item.');
    if (items.length > maxBatchItems)
      throw new HubError('too_large', `A batch holds at most ${maxBatchItems} items. Send them in several.`);
    const results: object[] = [];
    const errors: HubError[] = [];
    for (const item of items) {
      const outcome = await saveOutput(invoke, { runId, ...Object(item) }).catch((error: HubError) => {
        // Any other error would fail the remaining items too, so the whole batch fails and can be retried.
        if (error.code !== 'bad_request' && error.code !== 'too_large') throw error;
        errors.push(error);
        return failureBody(error);
      });
      results.push(outcome);
    }
    const failed = errors.length;
    if (failed === items.length) throw errors[0];
    return { status: failed > 0 ? 'partial' : 'ok', succeeded: items.length - failed, failed, results };
  },
};

export function failureBody({ code, message }: { code: string; message: string }): object {
  return { status: 'error', error: { code, message } };
}

async function saveOutput(invoke: Invoke, body: Json): Promise<object> {
  const requestId = idAt(body, 'requestId');
  const stored = await invoke('output.save', {
    document: body.document ?? body.structuredJson ?? body.json ?? ('pages' in body ? body : undefined),
    text: body.text ?? undefined,
    origin: textAt(body, 'origin', 'originFileName', 'originPath', 'fileName'),
    requestId,
    runId: idAt(body, 'runId'),
  });
  return { status: 'ok', ...Object(stored), requestId };
}

function textAt(body: Json, ...keys: string[]): string | undefined {
  return keys
    .map((key) => body[key])
    .find((value): value is string => typeof value === 'string' && value !== '');
}

/** Callers also send numeric ids, and an empty string for no id. */
function idAt(body: Json, key: string): unknown {
  return typeof body[key] === 'number' ? String(body[key]) : body[key] || undefined;
}

function addressOf(path: string | undefined): string | undefined {
  return path && /^(?:\/|[a-z]:[\\/])/i.test(path) ? fileUriFromPath(path) : path;
}

function fragmentFrom({ type = 'text', content, html, base64, path }: Json): Json {
  if (type === 'file') return { type, path: path ?? content };
  if (type !== 'image' && type !== 'picture')
    return { type: type === 'table' ? 'text' : type, content, html: html ?? undefined };
  const encoded = base64 ?? content;
  return {
    type: 'picture',
    base64: typeof encoded === 'string' ? encoded.replace(/^data:[^,]*,|\s/g, '') : encoded,
  };
}

function withLegacyKeys(result: unknown): object {
  const view = result as ClipView;
  return {
    ...view,
    sourceData: {
      type: view.sourceType,
      name: view.sourceName,
      path: view.sourcePath,
      app: view.appIdentity,
    },
    lblSourceName: view.sourceName,
    lblPath: view.sourcePath,
    clipboardFragments: view.fragments.map(legacyFragment),
  };
}

function legacyFragment(fragment: Fragment): object {
  if (fragment.type === 'file') return { type: 'file', content: fragment.path };
  if (fragment.type === 'picture') return { ...fragment, type: 'image', content: '' };
  if (!fragment.detection) return { type: 'text', content: fragment.content };
  const { typeId, ...rest } = fragment.detection;
  return { type: 'text', content: fragment.content, detection: { type_id: typeId, ...rest } };
}
