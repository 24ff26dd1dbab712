import { forceLink, forceManyBody, forceSimulation, forceX, forceY } from 'd3-force';
import { caption, html, svg } from '../dom.js';
import type { Scene } from '../pane.js';
import type { Picture } from '../worker/picture.js';

const LAYOUT_STEPS = 200;
const RADIUS = 9;
const SQUARE = 48;

type Layout = readonly { readonly x: number; readonly y: number }[];

function springLayout({ labels, edges }: Picture): Layout {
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

/** The cycle goes round a ring, with the other edges as chords. */
function ringLayout(places: readonly number[]): Layout {
  const radius = Math.max(10 * RADIUS, 0.5 * RADIUS * places.length);
  return places.map((place) => {
    const angle = (2 * Math.PI * place) / places.length;
    return { x: radius * Math.sin(angle), y: -radius * Math.cos(angle) };
  });
}

function boardLayout(side: number): Layout {
  return Array.from({ length: side * side }, (_, square) => ({
    x: SQUARE * (square % side),
    y: SQUARE * Math.floor(square / side),
  }));
}

function chequers(layout: Layout): SVGElement[] {
  return layout.map(({ x, y }) => {
    const box = { x: x - SQUARE / 2, y: y - SQUARE / 2, width: SQUARE, height: SQUARE };
    return svg('rect', { ...box, class: ((x + y) / SQUARE) % 2 ? 'dark square' : 'square' });
  });
}

function span(values: number[]): [start: number, length: number] {
  const least = Math.min(...values) - SQUARE / 2;
  return [least, Math.max(...values) + SQUARE / 2 - least];
}

function draw(picture: Picture, layout: Layout, isBoard: boolean): Element[] {
  const { labels, sides, places, edges } = picture;
  const [left, width] = span(layout.map(({ x }) => x));
  const [top, height] = span(layout.map(({ y }) => y));
  const text = isBoard ? "The knight's moves, numbered in order." : picture.caption;
  const viewBox = `${left} ${top} ${width} ${height}`;
  const drawing = svg('svg', { viewBox, class: 'graph', role: 'img', 'aria-label': text });
  if (isBoard) drawing.append(...chequers(layout));
  for (const { source, target, isMarked } of edges) {
    if (isBoard && !isMarked) continue;
    const [from, to] = [layout[source], layout[target]];
    const ends = { x1: from.x, y1: from.y, x2: to.x, y2: to.y };
    drawing.append(svg('line', { ...ends, class: isMarked ? 'marked' : '' }));
  }
  for (const [vertex, { x, y }] of layout.entries()) {
    drawing.append(
      svg('circle', { cx: x, cy: y, r: RADIUS, class: `side-${sides[vertex]}` }),
      svg('text', { x, y }, isBoard && places ? `${places[vertex] + 1}` : labels[vertex]),
    );
  }
  return [drawing, caption(text)];
}

/** `boardSide` says that the vertices are the squares of a chessboard, row by row. */
export function graphScene(boardSide?: number): Scene<Picture> {
  const frame = html('div');
  let springs: Layout | undefined;
  const layOut = (picture: Picture): Layout => {
    if (boardSide) return boardLayout(boardSide);
    if (picture.places) return ringLayout(picture.places);
    springs ??= springLayout(picture);
    return springs;
  };
  return {
    elements: [frame],
    show(picture) {
      frame.replaceChildren(...(picture ? draw(picture, layOut(picture), !!boardSide) : []));
    },
  };
}
