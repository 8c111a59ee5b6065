/** The running totals of a list of lengths, each read or changed in logarithmic time. */
export class FenwickTree {
  /** Counted from 1. */
  private readonly sums: Uint32Array;

  constructor(lengths: readonly number[]) {
    const sums = (this.sums = new Uint32Array(lengths.length + 1));
    for (let node = 1; node < sums.length; node++) {
      sums[node] += lengths[node - 1];
      if (node + (node & -node) < sums.length) sums[node + (node & -node)] += sums[node];
    }
  }

  add(index: number, change: number): void {
    const { sums } = this;
    for (let node = index + 1; node < sums.length; node += node & -node) sums[node] += change;
  }

  /** The total of the lengths before this one. */
  sumBefore(index: number): number {
    let sum = 0;
    for (; index > 0; index &= index - 1) sum += this.sums[index];
    return sum;
  }

  /** Which length a position falls in, and how far into it. The total itself is at the end of the last. */
  find(position: number): { index: number; offset: number } {
    const { sums } = this;
    let index = 0;
    for (let step = 1 << (31 - Math.clz32(sums.length)); step > 0; step >>= 1) {
      if (index + step >= sums.length - 1) continue;
      const isPast = -(sums[index + step] <= position);
      position -= isPast & sums[index + step];
      index += isPast & step;
    }
    return { index, offset: position };
  }
}
