import { scenarios, sizes } from '../../stress/scenarios.ts';
import { scopedSuite } from '../support/scope.ts';

const test = scopedSuite('a short round of every fault');

for (const [name, fault] of Object.entries(scenarios)) test(name, () => fault({ ...sizes.short, seed: 1 }));

test.run();
