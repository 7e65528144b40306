// What a desktop with a clipboard keeper must do: nothing that was kept out comes in when its app exits.
import * as assert from 'uvu/assert';
import { eventually } from '../../../support/scope.ts';

/** `open` starts an app that can `copy` and `exit`. `kept` tells when the keeper has `noticed` a text, and when it `isRestored`. */
export function keeperContract(test, label, { instance, hub, open, kept }) {
  const ways = {
    concealed: (app, text) => app.copy({ text, secret: true }),
    async paused(app, text) {
      await hub.call('clipboard.pause', { paused: true });
      await app.copy({ text });
      await eventually(async () => (await hub.source()).withheld?.reason === 'paused');
      await hub.call('clipboard.pause', { paused: false });
    },
    async forgotten(app, text) {
      await app.copy({ text });
      const { id } = await eventually(async () => (await hub.search(text))[0]);
      await hub.call('entry.forget', { id, confirm: true });
    },
  };

  for (const [way, copy] of Object.entries(ways))
    test(`${label}: a ${way} copy leaves no trace when its app exits and the keeper offers it again`, async () => {
      const text = `Qzxkeeper${label.replace(/\W/g, '')}${way}`;
      const app = await open();
      // So soon after the last round, the first copy may itself be taken for a keeper's, and be asked for again.
      await eventually(async () => {
        await app.copy({ text: `before the ${way} one` });
        return eventually(
          async () => (await hub.source()).fragments[0].content === `before the ${way} one`,
          2000,
        );
      });
      await copy(app, text);
      await eventually(async () => (await hub.source()).fragments.length === 0);
      await kept.noticed?.(text, way);
      await app.exit();
      await eventually(async () => kept.isRestored(text, way));
      await hub.source();
      assert.equal(instance.traces(text), []);
    });
}
