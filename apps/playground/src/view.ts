import { progressChart } from '@pincer/charts';
import { drawGraph, type Layout, layOut } from './draw-graph.js';
import type { Progress } from './messages.js';

const NOTHING = '–';

export function byId<Kind extends HTMLElement = HTMLElement>(id: string): Kind {
  return document.getElementById(id) as Kind;
}

/** The part of the page that shows one run. Text from a file is only ever set as text. */
export class RunView {
  private layout: Layout | undefined;

  constructor(name: string) {
    byId('name').textContent = name;
    byId('error').hidden = true;
    for (const id of ['notes', 'chart', 'graph']) byId(id).replaceChildren();
    for (const id of ['objective', 'bound', 'gap', 'elapsed']) byId(id).textContent = NOTHING;
    this.showStatus('ready');
  }

  showStatus(status: string): void {
    byId('status').textContent = status;
  }

  showSeconds(seconds: number): void {
    byId('elapsed').textContent = seconds.toFixed(1);
  }

  showNote(message: string): void {
    byId('notes').appendChild(document.createElement('li')).textContent = message;
  }

  showError(message: string): void {
    byId('error').textContent = message;
    byId('error').hidden = false;
  }

  showProgress({ exact, gap, points, picture }: Progress): void {
    byId('objective').textContent = exact.objective ?? NOTHING;
    byId('bound').textContent = exact.bound ?? NOTHING;
    byId('gap').textContent = gap === null ? NOTHING : `${(100 * gap).toFixed(2)}%`;
    const chart = byId('chart');
    const options = { document, width: chart.clientWidth, objectiveName: 'objective' };
    chart.replaceChildren(...(points.length > 1 ? [progressChart(points, options)] : []));
    if (!picture) return;
    this.layout ??= layOut(picture);
    byId('graph').replaceChildren(...drawGraph(picture, this.layout));
  }
}
