import type { Room } from '../base/room';
import { inSlices, ITEM_SLICE, type Steps } from '../base/steps';
import type { Column, NumberOrder, Run } from '../kernel/types';
import { timeOf } from '../order/kinds';
import { DEFAULT_ORDER } from '../order/options';
import type { Shape } from '../order/shape';
import type { ResolvedKey } from '../order/types';
import { bigintColumn } from './bigint-column';
import { ByteKeys, copyBudget } from './byte-keys';
import type { KeyValues } from './key-values';
import { rankColumn } from './rank-column';
import { stringColumns } from './string-columns';

/** Every position costs a column as long as the data, so wider tuples are compared instead. */
const MAX_TUPLE_POSITIONS: number = 32;

/** Columns whose bits sort as the key's values do. */
export function* toColumns({ key, values, shape }: KeyValues, run: Run): Steps<Column[]> {
  if (!Array.isArray(values)) return [{ values: run.room.steady(values), order: key.order }];
  // The values have passed `nulls: 'throw'`, but short tuples are about to be padded with undefined.
  const lenient: ResolvedKey = key.order.nulls === 'throw' ? { ...key, order: { ...key.order, nulls: 'last' } } : key;
  return yield* columnsOf(values, shape, lenient, run);
}

function* columnsOf(values: readonly unknown[], shape: Shape, key: ResolvedKey, run: Run): Steps<Column[]> {
  const { order } = key;
  const collated = shape.kind === 'string' && typeof order.collation === 'object';
  if (!collated && order.compare === undefined) {
    return (yield* bitColumns(values, shape, key, run)) ?? [yield* rankColumn(values, key, undefined, run)];
  }
  const plain: ResolvedKey = { ...key, order: { ...DEFAULT_ORDER, descending: order.descending } };
  const identity = shape.kind === 'string' ? yield* bitColumns(values, shape, plain, run) : undefined;
  return [yield* rankColumn(values, key, identity, run)];
}

/** Undefined where the values have no compact form in bits. */
function* bitColumns(
  values: readonly unknown[],
  shape: Shape,
  key: ResolvedKey,
  run: Run,
): Steps<Column[] | undefined> {
  const columns = yield* presentColumns(values, shape, key, run);
  if (columns && shape.count < values.length) {
    const present = key.order.nulls === 'first' ? 3 : 0;
    const place = (value: unknown): number => (value === null ? 1 : value === undefined ? 2 : present);
    columns.unshift(yield* mapped(values, Uint8Array, place, DEFAULT_ORDER, run.room));
  }
  return columns;
}

/** Columns that order the values that are present. Those that are missing all get the same bits. */
function* presentColumns(
  values: readonly unknown[],
  shape: Shape,
  key: ResolvedKey,
  run: Run,
): Steps<Column[] | undefined> {
  const { order } = key;
  const { room } = run;
  if (shape.length > copyBudget(values.length)) return undefined;
  switch (shape.kind) {
    case 'missing':
      return [];
    case 'number':
      return [yield* mapped(values, Float64Array, (value: unknown): number => (value ?? 0) as number, order, room)];
    case 'Date':
      return [
        yield* mapped(values, Float64Array, (value: unknown): number => (value ? timeOf(value) : 0), order, room),
      ];
    case 'boolean':
      return [yield* mapped(values, Uint8Array, (value: unknown): number => (value ? 1 : 0), order, room)];
    case 'string':
      return yield* stringColumns(values, shape.length, order, room);
    case 'bigint': {
      const column = yield* bigintColumn(values, order, room);
      return column && [column];
    }
    case 'bytes':
      return [yield* bytesColumn(values, shape.length, order.descending, room)];
    case 'tuple':
      return countPositions(shape) > MAX_TUPLE_POSITIONS ? undefined : yield* tupleColumns(values, shape, key, run);
    default:
      return undefined;
  }
}

function* mapped(
  values: readonly unknown[],
  Class: Float64ArrayConstructor | Uint8ArrayConstructor,
  toNumber: (value: unknown) => number,
  order: NumberOrder,
  room: Room,
): Steps<Column> {
  const numbers = room.borrow<Float64Array | Uint8Array>(Class, values.length);
  yield* inSlices(0, values.length, ITEM_SLICE, (from: number, to: number): void => {
    for (let i = from; i < to; i++) numbers[i] = toNumber(values[i]);
  });
  return { values: numbers, order };
}

function* bytesColumn(values: readonly unknown[], totalLength: number, descending: boolean, room: Room): Steps<Column> {
  const keys = new ByteKeys(values.length, totalLength, room);
  yield* keys.fill(values, (bytes: Uint8Array): void => {
    if (bytes.length > 0) keys.reserve(bytes.length).set(bytes, keys.size);
    keys.size += bytes.length;
  });
  return keys.column(descending);
}

function countPositions({ positions = [] }: Shape): number {
  return positions.reduce((count: number, position: Shape): number => count + 1 + countPositions(position), 0);
}

function* tupleColumns(tuples: readonly unknown[], shape: Shape, key: ResolvedKey, run: Run): Steps<Column[]> {
  const columns: Column[] = [];
  for (const [index, position] of (shape.positions ?? []).entries()) {
    // A tuple that has ended comes before any that goes on, even with a null.
    if (position.count < shape.count) {
      const goesOn = (tuple: unknown): number => (tuple && index < (tuple as unknown[]).length ? 1 : 0);
      columns.push(yield* mapped(tuples, Uint8Array, goesOn, key.order, run.room));
    }
    const values = new Array<unknown>(tuples.length);
    yield* inSlices(0, tuples.length, ITEM_SLICE, (from: number, to: number): void => {
      for (let i = from; i < to; i++) values[i] = (tuples[i] as unknown[] | undefined)?.[index];
    });
    columns.push(...(yield* columnsOf(values, position, key, run)));
  }
  return columns;
}
