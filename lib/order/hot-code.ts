// When an order gets code of its own. V8 is fast only where a line of code has met one name and one shape of record.
import { BoundedTrie } from '../base/bounded-trie';
import { isInt32 } from '../base/numbers';
import { isPlainCollator } from './collators';
import type { Compiled, CompiledKey } from './compile';
import { isShortName } from './selectors';
import type { ResolvedKey } from './types';

/** False in no-hot-code.ts, so that a bundle drops what only generated code needs. */
export const HAS_HOT_CODE: boolean = true;

/** Compiling, and running the new code until V8 has optimised it, costs about as much as it saves on this many items. */
const ITEMS_TO_COMPILE = 20_000;
/** What a call on the general path costs beside its items, in items. */
const CALL_COST = 32;
const MAX_KEYS = 8;
const MAX_ORDERS = 500;
const MAX_SHAPES = 16;
/** Fewer records are read sooner than their shape can be told. */
const MIN_ITEMS_FOR_SHAPE = 8;
/** Records with more properties are hash tables, and dear to tell apart. */
const MAX_PROPERTIES = 100;

/** A kind of item: a record by its number of properties and its first and last, any other by its type. */
interface Shape {
  readonly count: number;
  readonly first: string;
  readonly last: string;
  items: number;
  compiled: Compiled | undefined;
}

/** An Order, which keeps its code at hand. */
interface Compilable {
  readonly keys: readonly ResolvedKey[];
  code: HotCode | null | undefined;
}

const byNames = new BoundedTrie<HotCode>(MAX_ORDERS);
let canCompile = true;

/** The code for an order, once it has seen enough items like this one. `size` more are about to pass through it. */
export function compiledFor(order: Compilable, item: unknown, size: number): Compiled | undefined {
  if (order.code === undefined) order.code = order.keys.every(isCommon) ? hotCodeOf(order.keys) : null;
  return order.code?.compiledFor(item, size);
}

/** The same for reading one key, whatever its options. */
export function compiledReader(key: ResolvedKey, item: unknown, size: number): Compiled['read'] | undefined {
  return hotCodeOf([key])?.compiledFor(item, size)?.read;
}

/** A function of two parameters is left to the general path, which may warn of it. So are a NaN's bits. */
function isCommon({ selector, order: { custom, ignoreCase, collation, nan } }: ResolvedKey): boolean {
  const isSuspect = typeof selector === 'function' && selector.length === 2;
  return (
    !isSuspect && !custom && !ignoreCase && nan !== 'ieee' && (collation === 'utf16' || isPlainCollator(collation))
  );
}

/** Orders with the same names and directions share their code. Functions and other options are its arguments. */
function hotCodeOf(keys: readonly ResolvedKey[]): HotCode | null {
  if (!canCompile || keys.length > MAX_KEYS) return null;
  let node = byNames.root;
  for (let i = 0; i < keys.length; i++) {
    const { name, descending } = compiledKey(keys[i]);
    if (!isShortName(name)) return null;
    node = byNames.child(descending ? byNames.child(node, descending) : node, name);
  }
  return (node.value ??= new HotCode(keys.map(compiledKey)));
}

function compiledKey({ selector, order }: ResolvedKey): CompiledKey {
  return { name: typeof selector === 'function' ? null : selector, descending: order.descending };
}

export class HotCode {
  private shapes: readonly Shape[] = [];
  /** For records whose shape is not looked at. */
  private readonly anyRecord: Shape = newShape(0, '', '');
  private tellsShapes: boolean = true;

  constructor(private readonly keys: readonly CompiledKey[]) {}

  compiledFor(item: unknown, size: number): Compiled | undefined {
    const shape = this.shapeOf(item, size);
    if (shape.compiled === undefined && canCompile && (shape.items += size + CALL_COST) >= ITEMS_TO_COMPILE) {
      shape.items = 0;
      shape.compiled = this.compile();
    }
    return shape.compiled;
  }

  private shapeOf(item: unknown, size: number): Shape {
    // V8 converts an Array to the most general kind of element that the same line has seen, which would box its numbers.
    if (typeof item === 'number') return this.find(-1, isInt32(item) ? 'integer' : 'double', '');
    if (size < MIN_ITEMS_FOR_SHAPE || !this.tellsShapes || !isRecord(item)) return this.anyRecord;
    const names = propertyNames(item);
    this.tellsShapes = names !== undefined;
    return names?.length ? this.find(names.length, names[0], names[names.length - 1]) : this.anyRecord;
  }

  private find(count: number, first: string, last: string): Shape {
    const { shapes } = this;
    // From the newest, which is the likeliest to be in use.
    for (let i = 0; i < shapes.length; i++)
      if (shapes[i].count === count && shapes[i].first === first && shapes[i].last === last) return shapes[i];
    if (shapes.length === MAX_SHAPES) return this.anyRecord;
    this.shapes = [newShape(count, first, last), ...shapes];
    return this.shapes[0];
  }

  private compile(): Compiled | undefined {
    try {
      // eslint-disable-next-line @typescript-eslint/no-require-imports -- late; in a bundle for browsers it is empty
      const { compile } = require('./compile.js') as Partial<typeof import('./compile')>;
      canCompile = compile !== undefined;
      return compile?.(this.keys);
    } catch (error) {
      // Only the stack's end is worth another try.
      canCompile = (error as Error).name === 'RangeError';
      return undefined;
    }
  }
}

function newShape(count: number, first: string, last: string): Shape {
  return { count, first, last, items: 0, compiled: undefined };
}

function isRecord(item: unknown): item is object {
  return typeof item === 'object' && item !== null && !Array.isArray(item) && !ArrayBuffer.isView(item);
}

function propertyNames(item: object): string[] | undefined {
  try {
    const names = Object.keys(item);
    return names.length <= MAX_PROPERTIES ? names : undefined;
  } catch {
    // A proxy may refuse, and any code is as right as any other.
    return undefined;
  }
}
