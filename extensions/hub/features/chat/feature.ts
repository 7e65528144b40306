import { methods } from '#core/protocol/methods.ts';
import type { Feature, Parts } from '../../base/feature.ts';
import type { CallContext, Handlers } from '../../base/handlers.ts';
import { providerChecks } from '../providers/checks.ts';
import type { Chats } from './loaded.ts';

type Own = Handlers<'chat' | 'provider'>;

/** All of chat that an idle hub holds. The rest loads when it is first needed. */
export function startChat(parts: Parts): Feature<Own> {
  const stopping = new AbortController();
  let loading: Promise<Chats> | undefined;

  const forward = (name: keyof Own) => async (params: never, context: CallContext) => {
    loading ??= import('./loaded.ts').then(({ createChats }) => createChats(parts));
    const signal = AbortSignal.any([context.signal, stopping.signal]);
    return (await loading).handlers[name](params, { ...context, signal });
  };
  const names = Object.keys(methods).filter((name) => /^(?:chat|provider)\./.test(name)) as (keyof Own)[];

  return {
    handlers: Object.fromEntries(names.map((name) => [name, forward(name)])) as Own,
    checks: () => providerChecks(parts),
    async stop() {
      stopping.abort();
      (await loading)?.stop();
    },
  };
}
