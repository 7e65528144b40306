import * as assert from 'uvu/assert';
import { throttleEvents } from '../../../../extensions/hub/api/window/throttle.ts';
import { eventually, scopedSuite } from '../../../support/scope.ts';

const test = scopedSuite('events on their way to a window');

test('a burst is thinned, ends on the latest state, and holds no notice back', async () => {
  const seen = [];
  const { send } = throttleEvents(({ data }) => seen.push(data));
  const burst = (from, to) => {
    for (let data = from; data <= to; data++) send({ event: 'state', data });
  };
  burst(1, 2);
  assert.equal(seen, [1, 2]);
  burst(3, 200);
  send({ event: 'notice', data: 'saved' });
  assert.equal(seen.slice(-2), [200, 'saved']);
  burst(201, 400);
  await eventually(() => seen.at(-1) === 400);
  assert.ok(seen.length < 50, `${seen.length} events`);
});

test.run();
