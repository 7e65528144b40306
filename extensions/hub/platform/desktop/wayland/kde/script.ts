// The hub's end of resources/kwin/script.js.
import { createHash } from 'node:crypto';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { HubError } from '#core/errors.ts';
import { createQueue } from '../../../../base/async/queue.ts';
import { replaceFile } from '../../../../base/fs/durable.ts';
import { resourcePath } from '../../../../base/installation.ts';
import { resolvePaths } from '../../../../base/paths.ts';
import type { Service } from '../../linux/bus.ts';

export interface KwinScript {
  ask<Value>(question: 'windows' | 'focus' | 'pointer' | 'ping', argument?: string): Promise<Value>;
  unload(): void;
}

const answerTimeoutMs = 5000;
// KWin gives up on a call after 25 s.
const pingEveryMs = 20_000;

/** Fails if KWin does not run the script. */
export async function loadScript(kwin: Service, ownName: string): Promise<KwinScript> {
  const file = join(resolvePaths().run, 'kwin-script.js');
  // The name is the same at each start, so that a script left by a crash is replaced.
  const name = `smrthub-${createHash('sha256').update(file).digest('hex').slice(0, 12)}`;
  const queue = createQueue();
  const scripting = (member: string, ...body: string[]): Promise<unknown> =>
    kwin.call(
      { path: '/Scripting', interface: 'org.kde.kwin.Scripting', member },
      's'.repeat(body.length),
      body,
    );
  let sendQuestion: ((text: string) => void) | undefined;
  let onReport = (_: string): void => {};

  kwin.onCall({ path: '/', interface: 'app.smrthub.KWin', member: 'Report' }, (text) => {
    const question = Promise.withResolvers<string>();
    sendQuestion = question.resolve;
    onReport(text);
    return question.promise;
  });

  function nextReport<Value>(trigger: () => unknown): Promise<Value> {
    const report = Promise.withResolvers<Value>();
    const fail = (): void => report.reject(new HubError('no_desktop', 'KWin does not answer. Try again.'));
    const timer = setTimeout(fail, answerTimeoutMs).unref();
    onReport = (text) => report.resolve(JSON.parse(text));
    Promise.resolve(trigger()).catch(fail);
    return report.promise.finally(() => clearTimeout(timer));
  }

  async function load(): Promise<void> {
    replaceFile(file, `const hub = '${ownName}';\n${readFileSync(resourcePath('kwin/script.js'))}`);
    await nextReport(async () => {
      await scripting('unloadScript', name);
      await scripting('loadScript', file, name);
      await scripting('start');
    }).finally(() => rmSync(file, { force: true }));
  }

  function askOnce<Value>(question: string, argument?: string): Promise<Value> {
    const send = sendQuestion;
    sendQuestion = undefined;
    return nextReport(() => send?.(JSON.stringify([question, argument])));
  }

  // The script stops for good if its call times out, as it does while the hub is stalled.
  const ask: KwinScript['ask'] = (question, argument) =>
    queue.run(() =>
      askOnce<never>(question, argument).catch(() => load().then(() => askOnce<never>(question, argument))),
    );

  await load();
  const timer = setInterval(() => ask('ping').catch(() => {}), pingEveryMs).unref();
  return {
    ask,
    unload() {
      clearInterval(timer);
      scripting('unloadScript', name).catch(() => {});
    },
  };
}
