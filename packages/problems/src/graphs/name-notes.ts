import type { Graph } from './graph.js';

const NOTE = /^[#c%]\s+pincer\s+name:\s+(\d+)\s+(".*")\s*$/;

/** Numbered layouts have no place for names, so we keep them in comments after the edges. */
export function* nameNotes({ names = [] }: Graph, commentMark: string): Generator<string> {
  for (const [vertex, name] of names.entries()) {
    yield `${commentMark} pincer name: ${vertex + 1} ${JSON.stringify(name)}\n`;
  }
}

export class NameNotes {
  private readonly names: string[] = [];

  read(line: string): void {
    const match = line.includes('pincer') ? NOTE.exec(line.trim()) : null;
    if (Number(match?.[1]) !== this.names.length + 1) return;
    try {
      this.names.push(JSON.parse(match?.[2] ?? ''));
    } catch {
      // Then it is an ordinary comment, and the vertices keep their numbers.
    }
  }

  apply(graph: Graph): void {
    const { names } = this;
    const isComplete = names.length === graph.vertexCount && new Set(names).size === names.length;
    if (isComplete && names.length > 0) graph.names ??= names;
  }
}
