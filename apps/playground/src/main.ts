import { FORMATS, type Format } from '@pincer/problems';
import { EXAMPLES } from './examples.js';
import { Session } from './session.js';
import { byId, RunView } from './view.js';

const example = byId<HTMLSelectElement>('example');
const chooser = byId<HTMLInputElement>('file');
const format = byId<HTMLSelectElement>('format');
const pipeline = byId<HTMLTextAreaElement>('pipeline');
const seconds = byId<HTMLInputElement>('seconds');

let file: File;
let session: Session | undefined;

function refreshButtons(): void {
  byId<HTMLButtonElement>('solve').disabled = session?.isRunning ?? false;
  byId<HTMLButtonElement>('stop').disabled = !session?.isRunning;
  byId<HTMLButtonElement>('download').disabled = session?.answer === undefined;
}

function load(chosen: File, pipelineText: string): void {
  session?.end('stopped');
  session = undefined;
  file = chosen;
  pipeline.value = pipelineText;
  format.value = '';
  new RunView(file.name);
  refreshButtons();
}

function loadExample(): void {
  const { fileName, pipeline: text, write } = EXAMPLES[example.selectedIndex];
  chooser.value = '';
  load(new File([`${write().join('\n')}\n`], fileName), text);
}

function loadOwn(files: FileList | null | undefined): void {
  if (!files?.length) return;
  example.selectedIndex = -1;
  load(files[0], '');
}

function solve(event: Event): void {
  event.preventDefault();
  const request = {
    file,
    format: (format.value || undefined) as Format | undefined,
    pipeline: pipeline.value.trim() || undefined,
    timeLimit: seconds.value === '' ? undefined : seconds.valueAsNumber,
  };
  session = new Session(request, refreshButtons);
  refreshButtons();
}

function download(): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([session?.answer ?? ''], { type: 'application/json' }));
  link.download = `${file.name}.answer.json`;
  link.click();
  URL.revokeObjectURL(link.href);
}

example.append(...EXAMPLES.map(({ title }) => new Option(title)));
format.append(...FORMATS.map((name) => new Option(name)));
example.addEventListener('change', loadExample);
chooser.addEventListener('change', () => loadOwn(chooser.files));
addEventListener('dragover', (event) => event.preventDefault());
addEventListener('drop', (event) => {
  event.preventDefault();
  loadOwn(event.dataTransfer?.files);
});
byId('controls').addEventListener('submit', solve);
byId('stop').addEventListener('click', () => session?.stop());
byId('download').addEventListener('click', download);
loadExample();
