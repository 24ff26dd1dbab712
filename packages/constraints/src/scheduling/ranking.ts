/** Indices kept in the order of their keys, which change little from one call to the next. */
export class Ranking {
  readonly order: Int32Array;
  readonly keys: Float64Array;

  constructor(size: number) {
    this.keys = new Float64Array(size);
    this.order = Int32Array.from(this.keys.keys());
  }

  /** Sorts by insertion, unless that proves slow. Returns its work. */
  sort(): number {
    const { order, keys } = this;
    let moves = 0;
    for (let i = 1; i < order.length; i++) {
      const item = order[i];
      let place = i;
      for (; place > 0 && keys[order[place - 1]] > keys[item]; place--)
        order[place] = order[place - 1];
      order[place] = item;
      moves += i - place;
      if (moves <= 30 * order.length) continue;
      order.sort((left, right) => keys[left] - keys[right]);
      return 2 * moves;
    }
    return (order.length + moves) >> 1;
  }
}
