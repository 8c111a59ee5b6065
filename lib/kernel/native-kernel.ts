import type { Steps } from '../base/steps';
import { elementType, lengthOf, type TypedArray, viewAs } from '../base/typed-arrays';
import type { Column, InstructionSet, Kernel, NumberOrder, Run } from './types';

type Argument = TypedArray | number | undefined;

/** The exports of src-native/addon/addon.cc. `isa` is a place in CEILINGS. */
export interface Addon {
  isaName(isa: number): InstructionSet;
  prepare(array: TypedArray): void;
  sort(isa: number, threads: number, values: TypedArray, flags: number): void;
  argsort(isa: number, threads: number, order: Uint32Array, ties: Argument, ...columns: Argument[]): void;
}

export const CEILINGS: readonly string[] = ['', 'scalar', 'neon', 'avx2', 'avx512'];

// The same bits as in src-native/sort/numbers.h.
const enum Flag {
  Descending = 1,
  Unsigned = 2,
  Float = 4,
  NanFirst = 8,
  NanIeee = 16,
  ZerosEqual = 32,
}

export class NativeKernel implements Kernel {
  constructor(
    private readonly addon: Addon,
    private readonly isa: number,
    private readonly maxThreads: number,
  ) {}

  // eslint-disable-next-line require-yield
  *sort(values: TypedArray, order: NumberOrder, run: Run): Steps {
    this.addon.sort(this.isa, this.threadsFor(run), passable(values), flagsOf(values, order));
  }

  // eslint-disable-next-line require-yield
  *argsort(columns: readonly Column[], order: Uint32Array, ties: Uint8Array | undefined, run: Run): Steps {
    const flat: Argument[] = [];
    for (const column of columns) {
      if ('values' in column) flat.push(passable(column.values), flagsOf(column.values, column.order), undefined);
      else flat.push(column.bytes, column.descending ? Flag.Descending : 0, column.spans);
    }
    this.addon.argsort(this.isa, this.threadsFor(run), order, ties, ...flat);
  }

  prepare(array: TypedArray): void {
    this.addon.prepare(passable(array));
  }

  private threadsFor(run: Run): number {
    return Math.min(run.threads, this.maxThreads);
  }
}

/** Node-API before Node 24.13.1 does not know Float16Array. */
function passable(values: TypedArray): TypedArray {
  return elementType(values).name === 'Float16Array' ? viewAs(Uint16Array, values, lengthOf(values)) : values;
}

function flagsOf(values: TypedArray, order: NumberOrder): number {
  const { format } = elementType(values);
  return (
    (format === 'float' ? Flag.Float : format === 'unsigned' ? Flag.Unsigned : 0) |
    (order.descending ? Flag.Descending : 0) |
    (order.nan === 'first' ? Flag.NanFirst : order.nan === 'ieee' ? Flag.NanIeee : 0) |
    (order.zeros === 'equal' ? Flag.ZerosEqual : 0)
  );
}
