import { type PlotOptions, plot } from '@observablehq/plot';

export interface ChartOptions {
  /** The browser's own, or one from a library such as linkedom. */
  readonly document: Document;
  /** In pixels. The chart shrinks to fit a narrower parent. */
  readonly width?: number;
}

export interface Pen {
  readonly stroke: string;
  readonly strokeDasharray?: string;
}

/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];
/** Dashes tell the lines apart in black and white. With the colours they make 30 pens. */
const DASHES = [undefined, '7 3', '2 2', '12 4', '4 5'];
const DEFAULT_WIDTH = 720;

export function penAt(index: number): Pen {
  return {
    stroke: COLOURS[index % COLOURS.length],
    strokeDasharray: DASHES[index % DASHES.length],
  };
}

function legendOf(document: Document, labels: readonly string[]): HTMLElement {
  const legend = document.createElement('figcaption');
  legend.setAttribute('style', 'display:flex;flex-wrap:wrap;gap:0.2em 1.2em;font-size:0.875em');
  for (const [index, label] of labels.entries()) {
    const { stroke, strokeDasharray } = penAt(index);
    const swatch = document.createElement('span');
    const [on, off] = (strokeDasharray ?? '1 0').split(' ').map(Number);
    const line = `repeating-linear-gradient(90deg,${stroke} 0 ${on}px,#0000 ${on}px ${on + off}px)`;
    const box = 'display:inline-block;width:28px;height:3px;margin-right:0.4em';
    swatch.setAttribute('style', `${box};vertical-align:middle;background:${line}`);
    const item = document.createElement('span');
    item.setAttribute('style', 'overflow-wrap:anywhere');
    item.append(swatch, document.createTextNode(label));
    legend.append(item);
  }
  return legend;
}

/** A plot under its legend. The users' text goes into the legend alone, as text nodes. */
export function figureOf(
  { document, width = DEFAULT_WIDTH }: ChartOptions,
  labels: readonly string[],
  options: PlotOptions,
): HTMLElement {
  const height = Math.round(Math.min(360, Math.max(240, width / 2)));
  const drawing = plot({ document, width, height, marginTop: 28, marginBottom: 44, ...options });
  drawing.setAttribute('font-size', '12');
  drawing.setAttribute('role', 'img');
  const figure = document.createElement('figure');
  figure.setAttribute('style', 'margin:0');
  figure.append(legendOf(document, labels), drawing);
  return figure;
}
