// A heap of rows. A change finds a row's place before it moves any, so a comparison that throws changes nothing.
import type { Entries, Row } from './entries';

const MIN_CAPACITY = 4;
/** The places between a row and one of its ancestors. */
const PATH: Int32Array = /* @__PURE__ */ new Int32Array(32);

export class Heap<T> {
  /** Whether each row's `place` is kept up to date, which costs a cache miss at each move. */
  private tracksPlaces: boolean = false;
  /** Each row's `prefix` and `second`. */
  private numbers: Float64Array;

  /**
   * Takes over the rows, and orders them in linear time. A node has `2 ** bits` children: four make fewer moves and
   * cache misses, and two make fewer comparisons.
   */
  constructor(
    private readonly entries: Entries<T>,
    private readonly bits: 1 | 2,
    readonly rows: Row<T>[] = [],
  ) {
    this.numbers = new Float64Array(2 * Math.max(rows.length, MIN_CAPACITY));
    rows.forEach((row, place) => this.move(row, place, place));
    for (let root = (rows.length - 2) >> bits; root >= 0; root--)
      this.move(rows[root], root, this.sink(rows[root], root, rows.length));
  }

  trackPlaces(): void {
    this.rows.forEach((row, place) => (row.place = place));
    this.tracksPlaces = true;
  }

  push(row: Row<T>): void {
    const { length } = this.rows;
    if (2 * length === this.numbers.length) this.resize();
    this.move(row, length, this.rise(row, length));
  }

  replaceTop(row: Row<T>): void {
    this.move(row, 0, this.sink(row, 0, this.rows.length));
  }

  removeAt(hole: number): void {
    const { rows } = this;
    const last = rows.length - 1;
    if (this.numbers.length > 64 * (last + MIN_CAPACITY)) this.resize();
    if (hole < last) {
      const place = this.rise(rows[last], hole);
      this.move(rows[last], hole, place < hole ? place : this.sink(rows[last], hole, last));
    }
    rows.pop();
  }

  /** Puts rows that tie in place of others. All are in before any moves, as a comparator sees a change in every copy. */
  replace(old: readonly Row<T>[], rows: Row<T>[]): void {
    const moves: { row: Row<T>; from: number }[] = [];
    const moveTo = (row: Row<T>, place: number): void => {
      moves.push({ row, from: row.place });
      this.move(row, row.place, place);
    };
    rows.forEach((row, i) => this.move(row, old[i].place, old[i].place));
    try {
      for (const row of byPlace(rows)) moveTo(row, this.rise(row, row.place));
      for (const row of byPlace(rows).reverse()) moveTo(row, this.sink(row, row.place, this.rows.length));
    } catch (error) {
      for (const { row, from } of moves.reverse()) this.move(row, row.place, from);
      for (const row of old) this.move(row, row.place, row.place);
      throw error;
    }
  }

  /** Puts a row in its place, and each on the way there one step towards the hole. With no call, the stack cannot end in it. */
  private move(row: Row<T>, hole: number, place: number): void {
    const { rows, numbers, bits, tracksPlaces } = this;
    let steps = 0;
    for (let below = place; below > hole; below = (below - 1) >> bits) PATH[steps++] = below;
    for (let next; hole !== place; hole = next) {
      next = steps > 0 ? PATH[--steps] : (hole - 1) >> bits;
      numbers[2 * hole] = numbers[2 * next];
      numbers[2 * hole + 1] = numbers[2 * next + 1];
      rows[hole] = rows[next];
      if (tracksPlaces) rows[hole].place = hole;
    }
    numbers[2 * place] = row.prefix;
    numbers[2 * place + 1] = row.second;
    rows[place] = row;
    row.place = place;
  }

  private rise(row: Row<T>, place: number): number {
    while (place > 0 && this.precedes(row, (place - 1) >> this.bits)) place = (place - 1) >> this.bits;
    return place;
  }

  /** A row mostly belongs near a leaf, so the search goes to one and climbs back. */
  private sink(row: Row<T>, hole: number, end: number): number {
    const { bits } = this;
    let place = hole;
    for (let first; (first = (place << bits) + 1) < end;) {
      place = this.lesser(first, Math.min(first + 1, end - 1));
      if (bits === 2 && first + 2 < end)
        place = this.lesser(place, this.lesser(first + 2, Math.min(first + 3, end - 1)));
    }
    while (place > hole && this.precedes(row, place)) place = (place - 1) >> bits;
    return place;
  }

  private precedes(row: Row<T>, place: number): boolean {
    const gap = row.prefix - this.numbers[2 * place];
    return Math.abs(gap) > 0 ? gap < 0 : this.entries.precedes(row, this.rows[place]);
  }

  /** By arithmetic, because a branch on which is less would be mispredicted half the time. */
  private lesser(a: number, b: number): number {
    const { numbers, rows } = this;
    let gap = numbers[2 * b] - numbers[2 * a];
    if (gap === 0) gap = numbers[2 * b + 1] - numbers[2 * a + 1];
    if (Math.abs(gap) > 0) return a + ((b - a) & -+(gap < 0));
    return a === b ? a : a + ((b - a) & -+this.entries.precedesByValues(rows[b], rows[a]));
  }

  private resize(): void {
    const numbers = new Float64Array(4 * this.rows.length);
    numbers.set(this.numbers.subarray(0, 2 * this.rows.length));
    this.numbers = numbers;
  }
}

function byPlace<T>(rows: Row<T>[]): Row<T>[] {
  return rows.length > 1 ? rows.sort((a, b) => a.place - b.place) : rows;
}
