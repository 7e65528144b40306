import { lazy } from '../../base/async/lazy.ts';
import type { Feature } from '../../base/feature.ts';
import type { Handlers } from '../../base/handlers.ts';
import { lazyHandlers } from '../../base/lazy-handlers.ts';
import type { ChatDependencies } from './load.ts';

/** Chats with a provider's model, about a document or search results. Its code loads on the first call. */
export function startChat(dependencies: ChatDependencies): Feature<Handlers<'chat'>> {
  const chat = lazy(async () => (await import('./load.ts')).loadChat(dependencies));
  const calls = lazyHandlers(['chat'], async () => (await chat.get()).handlers);
  return {
    handlers: calls.handlers,
    stop: () => Promise.allSettled([calls.stop(), chat.ifRequested()?.then(({ stop }) => stop())]),
  };
}
