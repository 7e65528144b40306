import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { splitText } from '#core/chat/split.ts';
import { packageRoot } from '../extensions/hub/base/installation.ts';
import { createInstance } from '../tests/support/instance.ts';
import { addVendor } from '../tests/support/vendors.ts';
import { heldOutQuestions, tuningQuestions } from './library-questions.ts';
import { formatPercentiles, report, timed } from './report.ts';

const flat = (text) => text.replace(/\s+/g, ' ');

/** How often the passage that answers a question is sent, with a context of 4,096 tokens. */
export default async function library() {
  const instance = createInstance();
  // A long manual becomes several saves, so that there are over a thousand.
  const saves = globSync('node_modules/**/*.md', { cwd: packageRoot }).flatMap((file) =>
    splitText(readFileSync(join(packageRoot, file), 'utf8'), 12_000).map((text, part) => {
      const name = `${file.replaceAll(/node_modules.|\.md$/g, '').replaceAll(/[\\/]/g, ' ')} ${part + 1}.md`;
      instance.file(join('home/SmrtSpace', name), text);
      return text;
    }),
  );
  await addVendor(instance, 'ollama', { contextTokens: 4096 });
  const hub = await instance.serve();
  await hub.call('archive.reindex', {});
  const { sessionId } = await hub.call('chat.create', { quiet: true });
  await hub.call('chat.setLibrary', { sessionId, space: 'SmrtSpace' });

  for (const [name, all] of Object.entries({ tuning: tuningQuestions, 'held-out': heldOutQuestions })) {
    // A package may have changed its manual since the question was written.
    const questions = all.filter(([, phrase]) => saves.some((text) => flat(text).includes(phrase)));
    const times = [];
    let found = 0;
    for (const [question, phrase] of questions)
      times.push(
        await timed(async () => {
          const { messages } = await hub.call('chat.preview', { sessionId, question, whole: true });
          found += Number(flat(messages[0].content).includes(phrase));
        }),
      );
    report(
      `The answer is sent, ${name} questions over ${saves.length} saves`,
      `${found} of ${questions.length}; ${formatPercentiles(times)}`,
      name === 'tuning' ? undefined : '≥ 0.9',
      found >= questions.length * 0.9,
    );
  }
}
