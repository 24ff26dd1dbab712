import { progressChart } from '@pincer/charts';
import { explain, isDecision, objectiveName, percent } from '@pincer/charts/wording';
import type { Conflict } from '@pincer/solver';
import { byId, definitions, html } from './dom.js';
import type { Progress } from './messages.js';
import type { Subject } from './pane.js';

const NOTHING = '–';

function write(id: string, text: string | null): void {
  // A screen reader announces every write to a live region, even of the same words.
  if (byId(id).textContent !== (text ?? NOTHING)) byId(id).textContent = text ?? NOTHING;
}

function conflictOf({ labels, isMinimal }: Conflict): HTMLElement[] {
  const remark = isMinimal
    ? 'Each plays a part: drop any one, and the rest of this list can hold.'
    : 'The run ended before this list was as short as it can be.';
  return [
    html('h3', {}, 'These rules cannot all hold'),
    html('ul', {}, ...labels.map((label) => html('li', {}, label))),
    html('p', {}, remark),
  ];
}

/** The part of the page that shows one problem and its runs. Text is only ever set as text. */
export class RunView {
  /** The best solution, as the text of a file. */
  download: string | undefined;
  private outcome = 'ready';

  constructor(readonly subject: Subject) {
    write('name', subject.name);
    for (const id of ['objective', 'bound', 'gap', 'elapsed', 'loading']) write(id, null);
    for (const id of ['warnings', 'conflict', 'words']) byId(id).replaceChildren();
    byId('picture').replaceChildren(...subject.scene.elements);
    subject.scene.show(undefined, []);
    this.showHeadline('Not solved yet');
    this.showFigures(true, subject.terms?.name ?? objectiveName(null));
    this.showError(undefined);
    this.showActivity(undefined);
  }

  /** With no activity, the status is the outcome of the last run. */
  showActivity(activity: 'loading' | 'solving' | undefined): void {
    write('status', activity ?? this.outcome);
    byId('status').dataset.status = activity ?? this.outcome;
  }

  showSeconds(seconds: number): void {
    write('elapsed', `${seconds.toFixed(1)} s`);
  }

  showLoadSeconds(seconds: number): void {
    write('loading', `${seconds.toFixed(1)} s`);
  }

  showWarnings(messages: Iterable<string>): void {
    const notice = (message: string): HTMLElement =>
      html('p', { class: 'notice' }, html('strong', {}, 'Warning: '), message);
    byId('warnings').replaceChildren(...Array.from(messages, notice));
  }

  showError(message: string | undefined): void {
    write('error', message ?? '');
    write('summary', message ?? byId('headline').textContent);
  }

  showProgress({ facts, points, plan, download, conflict, pipeline }: Progress): void {
    const { terms, scene } = this.subject;
    const { headline, isEmpty, rows } = explain(facts, terms);
    const name = terms?.name ?? objectiveName(facts.kind);
    const hasFigures = !isEmpty && !isDecision(facts.kind) && facts.status !== 'infeasible';
    const isCycleFound = isDecision(facts.kind) && download !== undefined;
    this.outcome = isEmpty ? 'empty' : isCycleFound ? 'found' : facts.status;
    this.download = isEmpty ? undefined : download;
    this.showHeadline(headline);
    this.showFigures(hasFigures, name);
    write('objective', facts.objective);
    write('bound', facts.bound);
    write('gap', facts.gap === null ? null : percent(facts.gap));
    const ran = pipeline && !isEmpty ? [['What ran', html('code', {}, pipeline)] as const] : [];
    byId('words').replaceChildren(...definitions([...rows, ...ran]));
    byId('conflict').replaceChildren(...(conflict ? conflictOf(conflict) : []));
    scene.show(plan, conflict?.labels ?? []);
    this.showChart(hasFigures ? points : [], name);
  }

  private showChart(points: Progress['points'], objectiveName: string): void {
    const chart = byId('chart');
    chart.hidden = points.length < 2;
    if (chart.hidden) return;
    const options = { document, width: chart.clientWidth, objectiveName };
    chart.replaceChildren(progressChart(points, options));
  }

  private showHeadline(headline: string): void {
    write('headline', headline);
    write('summary', headline);
  }

  private showFigures(areShown: boolean, name: string): void {
    write('objective-name', name);
    byId('figures').classList.toggle('times-only', !areShown);
  }
}
