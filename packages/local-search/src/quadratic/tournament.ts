/** Finds the least of a list of keys as they change. Each node holds the least key below it. */
export class Tournament {
  private readonly nodes: Float64Array;

  constructor(private readonly count: number) {
    this.nodes = new Float64Array(2 * count).fill(Infinity);
  }

  /** The index of a least key, or −1 when all are infinite. */
  winner(): number {
    const { nodes, count } = this;
    if (nodes[1] === Infinity) return -1;
    let node = 1;
    while (node < count) node = nodes[2 * node] === nodes[node] ? 2 * node : 2 * node + 1;
    return node - count;
  }

  set(index: number, key: number): void {
    const { nodes } = this;
    let least = key;
    for (let node = this.count + index; nodes[node] !== least; node >>= 1) {
      nodes[node] = least;
      if (node === 1) return;
      const sibling = nodes[node ^ 1];
      if (sibling < least) least = sibling;
    }
  }
}
