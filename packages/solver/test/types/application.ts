// It is only compiled, under strict settings, by ../model-types.test.ts.
import { type Answer, type Condition, Model, type Quantity, sum } from '@pincer/solver';
import { worker } from '@pincer/solver/worker';

const model = new Model();
const day = model.choice('day', ['Mon', 'Tue']);
const items = [3, 4].map((price, i) => ({ price, taken: model.bool(`item ${i}`) }));
const pairs = items.map(({ price, taken }) => [price, taken]);
model.maximize(sum(pairs), { label: 'gain' });
// @ts-expect-error Text is no amount.
sum([[2, 'x']]);

const answer: Answer = await model.solve({ worker, start: { day: 'Mon' } });
await model.solve({ start: answer.values });
await model.solve({ start: answer.toJSON() });
// @ts-expect-error It may be null.
answer.objective.toFixed();
if (answer.status === 'infeasible') answer.conflict.labels satisfies readonly string[];
else if (answer.status !== 'unknown') answer.objective satisfies number;

answer.value({ day, items }) satisfies {
  day: 'Mon' | 'Tue';
  items: { price: number; taken: boolean }[];
};
answer.value(new Map<string, Condition[]>()) satisfies Map<string, boolean[]>;
answer.value(model.variable<Quantity>('n')) satisfies number;
for await (const better of model.answers()) better.cost satisfies number | null;
await model.solveBest(2, { distinct: [day, items[0].taken] });
