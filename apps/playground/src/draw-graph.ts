import { forceLink, forceManyBody, forceSimulation, forceX, forceY } from 'd3-force';
import type { Picture } from './messages.js';

const SIDE_COLOURS = ['#56b4e9', '#e69f00'];
const LAYOUT_STEPS = 200;
const RADIUS = 9;

export type Layout = readonly { readonly x: number; readonly y: number }[];

export function layOut({ labels, edges }: Picture): Layout {
  const points = labels.map(() => ({ x: Number.NaN, y: Number.NaN }));
  forceSimulation(points)
    .force('edges', forceLink(edges.map(({ source, target }) => ({ source, target }))).distance(40))
    .force('spread', forceManyBody().strength(-160))
    .force('x', forceX().strength(0.04))
    .force('y', forceY().strength(0.1))
    .stop()
    .tick(LAYOUT_STEPS);
  return points;
}

function shape(name: string, attributes: Record<string, string | number>, text = ''): SVGElement {
  const element = document.createElementNS('http://www.w3.org/2000/svg', name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, `${value}`);
  element.textContent = text;
  return element;
}

function span(values: number[]): [start: number, length: number] {
  const least = Math.min(...values) - 4 * RADIUS;
  return [least, Math.max(...values) + 4 * RADIUS - least];
}

export function drawGraph({ labels, sides, edges, caption }: Picture, layout: Layout): Element[] {
  const [left, width] = span(layout.map(({ x }) => x));
  const [top, height] = span(layout.map(({ y }) => y));
  const viewBox = `${left} ${top} ${width} ${height}`;
  const svg = shape('svg', { viewBox, role: 'img', 'aria-label': caption });
  for (const { source, target, isMarked } of edges) {
    const [from, to] = [layout[source], layout[target]];
    const pen = { stroke: isMarked ? '#1b1f24' : '#c9cfd6', 'stroke-width': isMarked ? 1.6 : 1 };
    svg.append(shape('line', { x1: from.x, y1: from.y, x2: to.x, y2: to.y, ...pen }));
  }
  for (const [vertex, { x, y }] of layout.entries()) {
    svg.append(
      shape('circle', { cx: x, cy: y, r: RADIUS, fill: SIDE_COLOURS[sides[vertex]] }),
      shape('text', { x, y: y + 3, 'text-anchor': 'middle', 'font-size': 9 }, labels[vertex]),
    );
  }
  const legend = document.createElement('p');
  legend.textContent = caption;
  return [svg, legend];
}
