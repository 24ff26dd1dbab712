type Numbers = Int8Array | Uint8Array | Int32Array | Float64Array;

/** The array itself if it has this length, or else a copy with room to spare. */
export function grown<Items extends Numbers>(items: Items, length: number): Items {
  if (items.length >= length) return items;
  const Kind = items.constructor as new (length: number) => Items;
  const larger = new Kind(Math.max(length, 2 * items.length));
  larger.set(items);
  return larger;
}

/** A dense vector with a list of its nonzero places. */
export class SparseVector {
  values = new Float64Array(0);
  indices = new Int32Array(0);
  count = 0;

  reserve(length: number): void {
    this.values = grown(this.values, length);
    this.indices = grown(this.indices, length);
  }

  clear(): void {
    const { values, indices, count } = this;
    for (let i = 0; i < count; i++) values[indices[i]] = 0;
    this.count = 0;
  }
}

/** Sparse vectors, one after another: vector k has the entries from starts[k] to starts[k+1]. */
export class PackedVectors {
  starts = new Int32Array(1);
  indices = new Int32Array(0);
  values = new Float64Array(0);
  count = 0;

  get entryCount(): number {
    return this.starts[this.count];
  }

  /** Makes room for this many vectors and entries in all. */
  reserve(vectors: number, entries: number): void {
    if (this.starts.length < vectors + 2) this.starts = grown(this.starts, vectors + 2);
    if (this.indices.length >= entries) return;
    this.indices = grown(this.indices, entries);
    this.values = grown(this.values, entries);
  }

  /** Ends a vector whose entries have been written up to `end`. */
  close(end: number): void {
    this.starts[++this.count] = end;
  }
}
