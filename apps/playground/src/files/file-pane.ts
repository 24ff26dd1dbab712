import { FORMATS, type Format } from '@pincer/problems';
import { byId } from '../dom.js';
import type { Pane, Subject } from '../pane.js';
import { graphScene } from './draw-graph.js';
import { SAMPLES, type Sample } from './samples.js';

/** The tab that solves a sample file, or the user's own. */
export class FilePane implements Pane {
  readonly id = 'files';
  readonly title = 'Your file';
  readonly story =
    'Solve a MaxSAT formula, a pseudo-Boolean problem, a QUBO or a graph. It may be compressed.';
  readonly controls = byId('file-controls');
  private readonly list = byId<HTMLSelectElement>('example');
  private readonly format = byId<HTMLSelectElement>('format');
  private readonly ownOption = new Option();
  private ownFile: File | undefined;

  constructor(private readonly onChange: () => void) {
    const chooser = byId<HTMLInputElement>('file');
    this.list.append(...SAMPLES.map(({ title }) => new Option(title)));
    this.format.append(...FORMATS.map((name) => new Option(name)));
    this.format.addEventListener('change', onChange);
    this.list.addEventListener('change', () => {
      this.format.value = '';
      onChange();
    });
    chooser.addEventListener('change', () => {
      const file = chooser.files?.[0];
      // A chooser that holds nothing reports the same file again, and never names a stale one.
      chooser.value = '';
      if (file) this.take(file);
    });
  }

  take(file: File): void {
    this.ownFile = file;
    this.ownOption.text = file.name;
    this.list.append(this.ownOption);
    this.ownOption.selected = true;
    this.onChange();
  }

  subject(): Subject {
    const sample: Sample | undefined = SAMPLES[this.list.selectedIndex];
    const file = sample
      ? new File([`${sample.write().join('\n')}\n`], sample.fileName)
      : (this.ownFile as File);
    const format = (this.format.value || undefined) as Format | undefined;
    const scene = graphScene(format ? undefined : sample?.boardSide);
    return { name: file.name, source: { file, format }, scene, pipeline: sample?.pipeline };
  }
}
