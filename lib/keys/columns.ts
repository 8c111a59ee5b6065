import type { Room } from '../base/room';
import { ELEMENT_SLICE, inSlices, ITEM_SLICE, type Steps } from '../base/steps';
import type { Column, NumberOrder } from '../kernel/types';
import { timeOf } from '../order/kinds';
import { DEFAULT_ORDER } from '../order/options';
import type { Shape } from '../order/shape';
import type { ResolvedOrder } from '../order/types';
import { bigintColumn } from './bigint-column';
import { ByteKeys, copyBudget } from './byte-keys';
import type { KeyValues } from './key-values';
import { stringColumns } from './string-columns';

/** Every position costs a column as long as the data, so wider tuples are compared instead. */
const MAX_TUPLE_POSITIONS: number = 32;

export interface Columns {
  readonly columns: Column[];
  /** Where false, they are only a guess at the order, and the items have yet to be compared. */
  exact: boolean;
}

/** Columns whose bits sort as the keys do, as far as the first key that has no compact form in bits. */
export function* toColumns(keys: readonly KeyValues[], room: Room): Steps<Columns> {
  const result: Columns = { columns: [], exact: true };
  for (let i = 0; i < keys.length; i++) {
    const {
      values,
      key: { order },
      shape,
    } = keys[i];
    if (!Array.isArray(values)) result.columns.push({ values: room.steady(values), order });
    else if (!(yield* addColumns(result, values, shape, order, room))) return { columns: result.columns, exact: false };
  }
  return result;
}

/** False where the values have no such form. */
function* addColumns(
  result: Columns,
  values: readonly unknown[],
  shape: Shape,
  order: ResolvedOrder,
  room: Room,
): Steps<boolean> {
  if (shape.count < values.length) {
    const present = order.nulls === 'first' ? 3 : 0;
    const place = (value: unknown): number => (value === null ? 1 : value === undefined ? 2 : present);
    result.columns.push(yield* mapped(values, Uint8Array, place, DEFAULT_ORDER, room));
  }
  if (order.compare !== undefined) {
    if (shape.kind !== 'string') return false;
    // Equal strings then lie together, which saves most calls where they repeat.
    order = { ...DEFAULT_ORDER, descending: order.descending };
    result.exact = false;
  }
  if (shape.kind === 'tuple') {
    return countPositions(shape) <= MAX_TUPLE_POSITIONS && (yield* addTupleColumns(result, values, shape, order, room));
  }
  if (shape.kind === 'string' && typeof order.collation === 'object') result.exact = false;
  const columns = yield* presentColumns(values, shape, order, room);
  for (const column of columns ?? []) result.columns.push(column);
  return columns !== undefined;
}

/** Columns that order the values that are present. Those that are missing all get the same bits. */
function* presentColumns(
  values: readonly unknown[],
  shape: Shape,
  order: ResolvedOrder,
  room: Room,
): Steps<Column[] | undefined> {
  if (shape.length > copyBudget(values.length)) return undefined;
  switch (shape.kind) {
    case 'missing':
      return [];
    case 'number': {
      const numbers = room.borrow(Float64Array, values.length);
      yield* inSlices(0, values.length, ELEMENT_SLICE, (from: number, to: number): void => {
        for (let i = from; i < to; i++) numbers[i] = (values[i] ?? 0) as number;
      });
      return [{ values: numbers, order }];
    }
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

function* addTupleColumns(
  result: Columns,
  tuples: readonly unknown[],
  shape: Shape,
  order: ResolvedOrder,
  room: Room,
): Steps<boolean> {
  for (const [index, position] of (shape.positions ?? []).entries()) {
    // A tuple that has ended comes before any that goes on, even with a null.
    if (position.count < shape.count) {
      const goesOn = (tuple: unknown): number => (tuple && index < (tuple as unknown[]).length ? 1 : 0);
      result.columns.push(yield* mapped(tuples, Uint8Array, goesOn, order, room));
    }
    const values = new Array<unknown>(tuples.length);
    yield* inSlices(0, tuples.length, ITEM_SLICE, (from: number, to: number): void => {
      for (let i = from; i < to; i++) values[i] = (tuples[i] as unknown[] | undefined)?.[index];
    });
    if (!(yield* addColumns(result, values, position, order, room))) return false;
  }
  return true;
}
