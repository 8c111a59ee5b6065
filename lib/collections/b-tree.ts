// A B+ tree that knows positions. A leaf's rows hold items. Each row of a branch holds a child, the prefixes of the
// first item below it, and in place of a sequence number the count of the items below the children before it.
// As in many databases, nodes are never joined: one goes when it is empty, and a sparse tree is loaded afresh.
import { allocateResult } from '../kernel/memory';
import type { Row } from './entries';
import { CAPACITY, TreeNode, WIDTH } from './tree-node';

/** The most rows in a node that has been loaded. */
const LOADED = (3 * CAPACITY) / 4;
const MIN_ROWS_PER_LEAF = CAPACITY / 8;
const START = 2;
const STRIDE = 4;
/** A buffer for each node would double the time of loading, and one for all would outlive most of them. */
const NODES_PER_BUFFER = 2048;
const NODE_BYTES = 8 * WIDTH * CAPACITY;

export type Leaf<T> = TreeNode<T>;
type Node = TreeNode<unknown>;
type Branch = TreeNode<Node>;
export type Precedes<T> = (row: Row<T>) => boolean;

export class BTree<T> {
  size: number = 0;
  leafCount: number = 1;
  /** For iterators, which must not outlive a change. */
  changes: number = 0;
  /** A method that gives a leaf leaves the place within it here, which saves an object. */
  offset: number = 0;
  private root: Node = new TreeNode(0);
  /** The number of levels above the leaves. */
  private height: number = 0;

  /** `onNewLeaf` hears of each leaf that rows have moved to. */
  constructor(private readonly onNewLeaf: (leaf: Leaf<T>) => void) {}

  get isSparse(): boolean {
    return this.size < MIN_ROWS_PER_LEAF * (this.leafCount - 1);
  }

  /** Replaces all the rows. `fill` writes a leaf's, which start at that position. */
  load(size: number, fill: (leaf: Leaf<T>, position: number) => void): void {
    const leaves = nodesFor(size, fill);
    let level: Node[] = leaves;
    let starts = leaves.map((_, i) => Math.floor((i * size) / leaves.length));
    for (this.height = 0; level.length > 1; this.height++) {
      const [children, childStarts] = [level, starts];
      starts = [];
      level = nodesFor(children.length, (branch: Branch, first) => {
        starts.push(childStarts[first]);
        for (let i = 0; i < branch.end; i++)
          adopt(branch, i, children[first + i], childStarts[first + i] - childStarts[first]);
      });
    }
    this.root = level[0];
    this.size = size;
    this.leafCount = leaves.length;
    this.changes++;
    leaves.forEach(this.onNewLeaf);
  }

  leaves(): Leaf<T>[] {
    let nodes = [this.root];
    for (let level = this.height; level > 0; level--) nodes = nodes.flatMap(({ items }) => items as Node[]);
    return nodes as Leaf<T>[];
  }

  /** For a position from 0 to the size. */
  leafAt(position: number): Leaf<T> {
    let node = this.root;
    for (let level = this.height; level > 0; level--) {
      const { numbers } = node;
      let child = 0;
      for (let count = node.end; count > 1; count -= count >> 1)
        child += -+(numbers[WIDTH * (child + (count >> 1)) + START] <= position) & (count >> 1);
      position -= numbers[WIDTH * child + START];
      node = node.items[child] as Node;
    }
    this.offset = position | 0;
    return node as Leaf<T>;
  }

  positionOf(leaf: Leaf<T>, offset: number): number {
    for (let node: Node = leaf; node.parent; node = node.parent)
      offset += node.parent.numbers[WIDTH * node.place + START];
    return offset | 0;
  }

  /** The first place whose row does not precede. `precedes` is asked only where the prefixes do not say. */
  search(prefix: number, second: number, precedes: Precedes<T>): Leaf<T> {
    for (let node = this.root, level = this.height; ; level--) {
      const { numbers } = node;
      let low = level > 0 ? 1 : 0;
      let high = node.end;
      // First in a straight line, so that the processor fetches ahead.
      while (low + STRIDE <= high && numbers[WIDTH * (low + STRIDE - 1)] < prefix) low += STRIDE;
      if (low + STRIDE <= high && numbers[WIDTH * (low + STRIDE - 1)] > prefix) high = low + STRIDE - 1;
      for (let count = high - low; count > 0;) {
        const middle = low + (count >> 1);
        const other = numbers[WIDTH * middle];
        const gap = other === prefix ? numbers[WIDTH * middle + 1] - second : other - prefix;
        const isBefore = Math.abs(gap) > 0 ? +(gap < 0) : +askBelow(node, middle, level, precedes);
        // By arithmetic, as a branch here would be mispredicted half the time.
        low += -isBefore & ((count >> 1) + 1);
        count = (count - isBefore) >> 1;
      }
      this.offset = low;
      if (level === 0) return node as Leaf<T>;
      node = node.items[low - 1] as Node;
    }
  }

  insert(leaf: Leaf<T>, offset: number, row: Row<T>): void {
    leaf.shift(offset, 1);
    leaf.write(offset, row);
    this.count(leaf, 1);
    if (offset === 0) relabel(leaf);
    if (leaf.end < CAPACITY) return;
    this.onNewLeaf(this.split(leaf, true) as Leaf<T>);
    this.leafCount++;
  }

  remove(leaf: Leaf<T>, offset: number): void {
    if (this.size === 1 && this.height > 0) return this.load(0, () => {});
    leaf.shift(offset, -1);
    this.count(leaf, -1);
    if (leaf.end === 0 && leaf.parent) this.leafCount--;
    let node: Node = leaf;
    for (; node.end === 0 && node.parent; node = node.parent) {
      node.parent.shift((offset = node.place), -1);
      renumber(node.parent, offset);
    }
    if (offset === 0) relabel(node);
  }

  private count(leaf: Leaf<T>, change: number): void {
    this.size += change;
    this.changes++;
    for (let node: Node = leaf; node.parent; node = node.parent) {
      const { numbers, end } = node.parent;
      for (let later = node.place + 1; later < end; later++) numbers[WIDTH * later + START] += change;
    }
  }

  /** Gives the new node. */
  private split(node: Node, isLeaf: boolean): Node {
    if (!node.parent) {
      this.root = new TreeNode(1);
      adopt(this.root as Branch, 0, node, 0);
      this.height++;
    }
    const parent = node.parent as Branch;
    const right = node.split();
    const itemsLeft = isLeaf ? node.end : right.numbers[START];
    for (let i = 0; !isLeaf && i < right.end; i++)
      adopt(right as Branch, i, right.items[i] as Node, right.numbers[WIDTH * i + START] - itemsLeft);
    parent.shift(node.place + 1, 1);
    adopt(parent, node.place + 1, right, parent.numbers[WIDTH * node.place + START] + itemsLeft);
    renumber(parent, right.place);
    if (parent.end === CAPACITY) this.split(parent, false);
    return right;
  }
}

/** Tells the branches above a node of its first row's prefixes. */
export function relabel({ parent, place, numbers }: Node): void {
  if (!parent) return;
  parent.numbers[WIDTH * place] = numbers[0];
  parent.numbers[WIDTH * place + 1] = numbers[1];
  if (place === 0) relabel(parent);
}

/** Nodes that share this many rows evenly. There is always one. */
function nodesFor<T>(size: number, fill: (node: TreeNode<T>, first: number) => void): TreeNode<T>[] {
  const count = Math.max(Math.ceil(size / LOADED), 1);
  let shared: ArrayBufferLike;
  return Array.from({ length: count }, (_, i) => {
    if (i % NODES_PER_BUFFER === 0)
      shared = allocateResult(Uint8Array, NODE_BYTES * Math.min(count - i, NODES_PER_BUFFER)).buffer;
    const first = Math.floor((i * size) / count);
    const numbers = new Float64Array(shared, NODE_BYTES * (i % NODES_PER_BUFFER), WIDTH * CAPACITY);
    const node = new TreeNode<T>(Math.floor(((i + 1) * size) / count) - first, numbers);
    fill(node, first);
    return node;
  });
}

/** Writes a branch's row for a child. */
function adopt(branch: Branch, place: number, child: Node, start: number): void {
  branch.items[place] = child;
  branch.numbers[WIDTH * place + START] = start;
  child.parent = branch;
  child.place = place;
  relabel(child);
}

function renumber(branch: Branch, from: number): void {
  for (let place = from; place < branch.end; place++) branch.items[place].place = place;
}

/** Asks about the first item at or below a row. */
function askBelow<T>(node: Node, place: number, level: number, precedes: Precedes<T>): boolean {
  for (; level > 0; level--, place = 0) node = node.items[place] as Node;
  return precedes((node as Leaf<T>).rowAt(place));
}
