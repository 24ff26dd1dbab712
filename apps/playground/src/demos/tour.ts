import { caption, svg } from '../dom.js';
import type { Territory } from '../models/tour.js';
import code from '../models/tour.ts?raw';
import type { Scene } from '../pane.js';
import type { Demo } from './demo.js';

/** In kilometres. */
const [WIDTH, HEIGHT, MARGIN] = [800, 460, 20];
const NARROW_PIXELS = 500;

type Town = Territory['towns'][number];
type Legs = { from: number; to: number }[];

function draw({ towns, range }: Territory, add: (town: Town) => void, width: number): Scene<Legs> {
  const pixel = WIDTH / width;
  const radius = pixel * (width < NARROW_PIXELS ? 2.5 : 4);
  const viewBox = `0 0 ${WIDTH} ${HEIGHT}`;
  const [legs, reaches] = [svg('g'), svg('g', { class: 'reach', 'font-size': 13 * pixel })];
  const dots = towns.map(({ x, y }, i) =>
    svg('circle', { class: 'town', cx: x, cy: y, r: radius }, svg('title', {}, `Town ${i + 1}`)),
  );
  const attributes = { viewBox, class: 'map', role: 'img', 'aria-label': 'A map of the towns' };
  const map = svg('svg', attributes, legs, ...dots, reaches);
  map.addEventListener('click', ({ clientX, clientY }) => {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(map.getScreenCTM()?.inverse());
    add({ x: Math.round(x), y: Math.round(y) });
  });

  function show(plan: Legs | undefined, conflict: readonly string[]): void {
    legs.replaceChildren(
      ...(plan ?? []).map(({ from, to }) => {
        const [a, b] = [towns[from], towns[to]];
        return svg('line', { class: 'leg', x1: a.x, y1: a.y, x2: b.x, y2: b.y });
      }),
    );
    reaches.replaceChildren(
      ...towns.flatMap(({ x, y }, i) => {
        if (!conflict.some((label) => label.includes(`town ${i + 1} `))) return [];
        const name = svg('text', { x, y: y - 12 * pixel }, `${i + 1}`);
        return [svg('circle', { cx: x, cy: y, r: range }), name];
      }),
    );
  }
  const hint = caption(`The map is ${WIDTH} km wide. Click on it to add a town.`);
  return { elements: [map, hint], show };
}

export const tour: Demo<'towns' | 'range', Town, Territory, Legs> = {
  id: 'tour',
  title: 'Tour',
  story: 'An electric van visits every town and comes home. Find its shortest round.',
  terms: { subject: 'A tour', name: 'length', meaning: 'the sum of all the legs', unit: 'km' },
  code,
  sliders: {
    towns: { label: 'Towns', min: 4, max: 150, value: 60 },
    range: { label: 'Range on one charge, in km', min: 40, max: 900, value: 900 },
  },
  impossible: { range: 90 },
  inputsOf({ towns: count, range }, random, added) {
    const along = (length: number): number => MARGIN + random.below(length - 2 * MARGIN);
    const towns = Array.from({ length: count }, () => ({ x: along(WIDTH), y: along(HEIGHT) }));
    return { towns: [...towns, ...added], range };
  },
  sizeOf: ({ towns }) => ({ towns: towns.length }),
  draw,
};
