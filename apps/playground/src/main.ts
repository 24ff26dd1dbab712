import highlighter from 'highlight.js/lib/core';
import typescript from 'highlight.js/lib/languages/typescript';
import { jobShop } from './demos/job-shop.js';
import { modelPane } from './demos/model-pane.js';
import { rota } from './demos/rota.js';
import { tour } from './demos/tour.js';
import { byId, html } from './dom.js';
import { FilePane } from './files/file-pane.js';
import type { Pane } from './pane.js';
import { listStages } from './pipeline-help.js';
import { Session } from './session.js';
import { RunView } from './view.js';

const form = byId<HTMLFormElement>('controls');
const pipeline = byId<HTMLTextAreaElement>('pipeline');
const seconds = byId<HTMLInputElement>('seconds');
const files = new FilePane(load);
const panes: readonly Pane[] = [
  modelPane(rota, load),
  modelPane(jobShop, load),
  modelPane(tour, load),
  files,
];
const tabs = panes.map(({ id, title }) => html('a', { href: `#${id}` }, title));

let pane: Pane;
let view: RunView;
let session: Session | undefined;

function refreshButtons(): void {
  byId<HTMLButtonElement>('solve').disabled = session?.isRunning ?? false;
  byId<HTMLButtonElement>('stop').disabled = !session?.isRunning;
  byId<HTMLButtonElement>('download').disabled = view.download === undefined;
}

function solve(): void {
  if (!form.reportValidity()) return;
  const request = {
    source: view.subject.source,
    pipeline: pipeline.value.trim() || view.subject.pipeline,
    timeLimit: seconds.value === '' ? undefined : seconds.valueAsNumber,
  };
  session = new Session(request, view, refreshButtons);
  refreshButtons();
}

/** Shows the problem that the pane's controls now state. */
function load(): void {
  const focused = document.activeElement?.id;
  session?.end();
  view = new RunView(pane.subject());
  if (focused) byId(focused)?.focus({ preventScroll: true });
  pipeline.placeholder = view.subject.pipeline ?? 'automatic';
  refreshButtons();
  if (pane.code) solve();
}

function openTab(): void {
  pane = panes.find(({ id }) => location.hash === `#${id}`) ?? panes[0];
  for (const [i, other] of panes.entries()) {
    other.controls.hidden = other !== pane;
    tabs[i].ariaCurrent = other === pane ? 'page' : null;
  }
  document.body.dataset.pane = pane.id;
  byId('story').textContent = pane.story;
  byId('source').hidden = !pane.code;
  // The only markup on the page that is made from text, and that text is our own source.
  byId('code').innerHTML = highlighter.highlight(pane.code ?? '', { language: 'ts' }).value;
  load();
}

/** On a phone the result may be far from the control that was pressed. */
function revealResult(): void {
  const { top } = byId('result').getBoundingClientRect();
  if (top < 0 || top > innerHeight / 2) byId('result').scrollIntoView();
}

function drop(event: DragEvent): void {
  const item = [...(event.dataTransfer?.items ?? [])].find(({ kind }) => kind === 'file');
  const file = item?.getAsFile();
  if (!file) return;
  event.preventDefault();
  if (item?.webkitGetAsEntry()?.isDirectory) {
    view.showError(`${file.name} is a folder. Drop one of its files.`);
    revealResult();
    return;
  }
  if (pane !== files) {
    history.pushState(null, '', `#${files.id}`);
    openTab();
  }
  files.take(file);
}

function download(): void {
  const href = URL.createObjectURL(new Blob([view.download ?? ''], { type: 'application/json' }));
  html('a', { href, download: `${view.subject.name}.answer.json` }).click();
  URL.revokeObjectURL(href);
}

highlighter.registerLanguage('ts', typescript);
byId('tabs').append(...tabs);
byId('inputs').append(...panes.map(({ controls }) => controls));
form.addEventListener('submit', (event) => {
  event.preventDefault();
  solve();
  revealResult();
});
byId('stop').addEventListener('click', () => session?.stop());
byId('download').addEventListener('click', download);
byId('open-help').addEventListener('click', () => {
  byId<HTMLDialogElement>('help').showModal();
  listStages().catch(() => byId('stages').replaceChildren('The stages could not be loaded.'));
});
addEventListener('hashchange', openTab);
addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', drop);
openTab();
