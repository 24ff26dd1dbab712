// Finds the shortest round for one van that reaches each stop within its opening time.
import { circuit, implies, Model, sum } from '@pincer/solver';

/** Places on a grid whose blocks take a minute, and when each is open, in minutes from the start. */
const stops = {
  depot: { x: 0, y: 0, open: [0, 0] },
  bakery: { x: 9, y: 2, open: [0, 25] },
  clinic: { x: 2, y: 8, open: [0, 45] },
  school: { x: 12, y: 9, open: [60, 120] },
  library: { x: 5, y: 13, open: [0, 120] },
  market: { x: 14, y: 3, open: [0, 120] },
  station: { x: 7, y: 6, open: [0, 120] },
};
const UNLOADING = 4;
const names = Object.keys(stops);
const drive = (from, to) =>
  Math.abs(stops[from].x - stops[to].x) + Math.abs(stops[from].y - stops[to].y);

const model = new Model();
const arrival = new Map(names.map((name) => [name, model.integer(name, ...stops[name].open)]));
const arcs = names.flatMap((from) =>
  names.filter((to) => to !== from).map((to) => ({ from, to, used: model.bool(`${from}>${to}`) })),
);
model.require(circuit(arcs));
for (const { from, to, used } of arcs.filter(({ to }) => to !== 'depot')) {
  const earliest = arrival.get(from).plus(UNLOADING + drive(from, to));
  model.require(implies(used, arrival.get(to).atLeast(earliest)));
}
model.minimize(sum(arcs.map(({ from, to, used }) => [drive(from, to), used])), { priority: 1 });
model.minimize(sum(arrival.values()));

const answer = await model.solve();
const driven = arcs.filter(({ used }) => answer.value(used));
const next = new Map(driven.map(({ from, to }) => [from, to]));
console.log(`${answer.status}: ${answer.objective} minutes of driving`);
for (let stop = next.get('depot'); stop !== 'depot'; stop = next.get(stop)) {
  console.log(`${String(answer.value(arrival.get(stop))).padStart(4)} ${stop}`);
}
