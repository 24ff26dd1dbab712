const ARITY = 4;

/** Variables by gain, the greatest first. Gains lie in heap order, so a sift reads neighbours. */
export class GainHeap {
  private size = 0;
  private readonly gains: Float64Array;
  private readonly variables: Int32Array;
  private readonly places: Int32Array;

  constructor(variableCount: number) {
    this.gains = new Float64Array(variableCount);
    this.variables = new Int32Array(variableCount);
    this.places = new Int32Array(variableCount);
  }

  get top(): number {
    return this.variables[0];
  }

  insert(variable: number, gain: number): void {
    this.siftUp(this.size++, variable, gain);
  }

  raise(variable: number, gain: number): void {
    this.siftUp(this.places[variable], variable, gain);
  }

  lowerTop(gain: number): void {
    this.siftFromTop(this.top, gain);
  }

  removeTop(): void {
    const last = --this.size;
    this.siftFromTop(this.variables[last], this.gains[last]);
  }

  private siftUp(from: number, variable: number, gain: number): void {
    let place = from;
    while (place > 0) {
      const parent = ((place - 1) / ARITY) | 0;
      if (this.gains[parent] >= gain) break;
      this.put(place, this.variables[parent], this.gains[parent]);
      place = parent;
    }
    this.put(place, variable, gain);
  }

  private siftFromTop(variable: number, gain: number): void {
    const { gains, size } = this;
    let place = 0;
    for (let first = ARITY * place + 1; first < size; first = ARITY * place + 1) {
      let best = first;
      for (let child = first + 1, end = Math.min(first + ARITY, size); child < end; child++) {
        if (gains[child] > gains[best]) best = child;
      }
      if (gains[best] <= gain) break;
      this.put(place, this.variables[best], gains[best]);
      place = best;
    }
    this.put(place, variable, gain);
  }

  private put(place: number, variable: number, gain: number): void {
    this.gains[place] = gain;
    this.variables[place] = variable;
    this.places[variable] = place;
  }
}
