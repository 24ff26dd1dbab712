// Shares deliveries among vans of limited load, for the least distance in all.
import { circuit, implies, Model, sum } from '@pincer/solver';

const CAPACITY = 10;
const customers = [
  { name: 'bakery', x: 9, y: 2, crates: 4 },
  { name: 'clinic', x: -2, y: 8, crates: 3 },
  { name: 'school', x: 12, y: 5, crates: 6 },
  { name: 'library', x: -5, y: 9, crates: 2 },
  { name: 'market', x: 11, y: -3, crates: 5 },
  { name: 'station', x: 3, y: -6, crates: 4 },
];
// One circuit passes through a copy of the depot for each van. A van that stays goes to the next copy.
const depots = [1, 2, 3].map((van) => ({ name: `depot ${van}`, x: 0, y: 0 }));
const stops = [...depots, ...customers];
const distance = (from, to) => Math.round(10 * Math.hypot(from.x - to.x, from.y - to.y)) / 10;

const model = new Model();
const arcs = stops.flatMap((from) =>
  stops
    .filter((to) => to !== from)
    .map((to) => ({ from, to, used: model.bool(`${from.name} to ${to.name}`) })),
);
model.require(circuit(arcs));
const unloaded = new Map(
  customers.map((stop) => [stop, model.integer(`crates by ${stop.name}`, stop.crates, CAPACITY)]),
);
for (const { from, to, used } of arcs) {
  if (!unloaded.has(from) || !unloaded.has(to)) continue;
  model.require(implies(used, unloaded.get(to).atLeast(unloaded.get(from).plus(to.crates))));
}
model.minimize(sum(arcs.map(({ from, to, used }) => [distance(from, to), used])));

const answer = await model.solve();
console.log(`${answer.status}: ${answer.objective} km`);
const driven = answer.value(arcs).filter(({ used }) => used);
const next = new Map(driven.map(({ from, to }) => [from, to]));
for (const depot of depots) {
  const round = [];
  for (let stop = next.get(depot); unloaded.has(stop); stop = next.get(stop)) round.push(stop.name);
  if (round.length > 0) console.log(round.join(', '));
}
