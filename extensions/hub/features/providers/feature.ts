import { lazy } from '../../base/async/lazy.ts';
import type { Emit, Feature } from '../../base/feature.ts';
import type { Handlers } from '../../base/handlers.ts';
import { lazyHandlers } from '../../base/lazy-handlers.ts';
import { providerChecks } from './checks.ts';
import type { ProviderDependencies } from './handlers.ts';

interface Dependencies extends ProviderDependencies {
  emit: Emit;
}

/** The user's profiles for cloud models. */
export function startProviders(dependencies: Dependencies): Feature<Handlers<'provider'>> {
  const changed = (): void => dependencies.emit({ event: 'chats-changed', data: null });
  const handlers = lazy(async () => (await import('./handlers.ts')).providerHandlers(dependencies, changed));
  return { ...lazyHandlers(['provider'], handlers.get), checks: () => providerChecks(dependencies) };
}
