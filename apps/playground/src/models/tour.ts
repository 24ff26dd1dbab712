import { type Answer, circuit, Model, not, or, sum } from '@pincer/solver';

export interface Territory {
  towns: { x: number; y: number }[];
  /** The van charges in every town, and goes this many kilometres on a charge. */
  range: number;
}

export function tour({ towns, range }: Territory) {
  const model = new Model();
  const roads = towns.flatMap((here, from) =>
    towns.flatMap((there, to) => {
      if (from === to) return [];
      const km = Math.round(Math.hypot(here.x - there.x, here.y - there.y));
      return { from, to, km, used: model.bool(`${from + 1} to ${to + 1}`) };
    }),
  );

  model.require(circuit(roads), { label: 'One round visits every town once' });

  for (const town of towns.keys()) {
    const tooLong = roads.filter(({ from, to, km }) => km > range && [from, to].includes(town));
    model.require(not(or(tooLong.map(({ used }) => used))), {
      label: `No leg to or from town ${town + 1} is over ${range} km`,
    });
  }

  model.minimize(sum(roads.map(({ km, used }) => used.times(km))));

  const planOf = (answer: Answer) =>
    roads.filter(({ used }) => answer.value(used)).map(({ from, to }) => ({ from, to }));
  return { model, planOf };
}
