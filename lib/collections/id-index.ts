import { describe, mustBe } from '../base/describe';
import { ValueMap } from '../base/value-map';
import { otherOptions } from '../order/function-options';
import type { Locate } from '../order/key-statistics';
import { DEFAULT_ORDER, keyOf } from '../order/options';
import { readKey } from '../order/selectors';
import type { ResolvedKey } from '../order/types';
import type { CollectionOptions } from './options';

/** A map holds at least this many keys for each tombstone. */
const KEYS_PER_TOMBSTONE = 16;

/** It deletes in batches, since V8 takes linear time for a key that keeps leaving a Map and returning. */
class TombstoneMap<Value> extends ValueMap<unknown, Value | undefined> {
  private readonly tombstones: unknown[] = [];

  remove(key: unknown): void {
    this.set(key, undefined);
    if (this.tombstones.push(key) * KEYS_PER_TOMBSTONE < this.size) return;
    for (const dead of this.tombstones.splice(0)) if (!this.get(dead)) this.delete(dead);
  }
}

/** The handle of a row whose id is taken. An id's aliases form a ring, in the order added. */
class Alias {
  previous: Alias = this;
  next: Alias = this;

  constructor(readonly id: unknown) {}
}

/**
 * Finds rows by id. Without the option, an item is its own id. Each row has a handle that no other has, which is its id
 * or an alias, and a map leads from that to its home: the row itself in a queue, and its leaf in a list.
 */
export class IdIndex<T, Home extends object> {
  /** Without the option, undefined until an item is sought. */
  homes: TombstoneMap<Home> | undefined = undefined;
  readonly selector: ResolvedKey['selector'];
  /** By id, the earliest. */
  private aliases: TombstoneMap<Alias> | undefined = undefined;

  constructor(
    options: CollectionOptions<T> | ((a: T, b: T) => unknown) | undefined,
    private readonly locate: Locate,
  ) {
    const id: unknown = otherOptions(options as CollectionOptions<T> | undefined)?.id;
    if (!['undefined', 'string', 'number', 'symbol', 'function'].includes(typeof id))
      throw new TypeError(mustBe("option 'id'", 'a property name or a function', id));
    this.selector = keyOf(id as ResolvedKey['selector'], DEFAULT_ORDER, undefined).selector;
    this.clear();
  }

  /** `sequence` is for an item that is being added. */
  idOf(item: T, sequence?: number): unknown {
    if (this.selector === undefined) return item;
    const id = readKey(item, this.selector);
    if (Array.isArray(id))
      throw new TypeError(
        "ordkit: option 'id' gives an Array, which matches only itself; join its parts into a string",
      );
    if (id !== undefined && id !== null) return id;
    const which =
      sequence === undefined ? `${describe(item)}, where an item is expected` : `the item${this.locate(sequence)}`;
    throw new TypeError(`ordkit: option 'id' gives ${id} for ${which}`);
  }

  checkHasIds(): void {
    if (this.selector === undefined) throw new TypeError("ordkit: get needs option 'id'");
  }

  checkNew(id: unknown, sequence: number): void {
    if (this.selector !== undefined && this.homeOf(this.earliest(id)))
      throw new RangeError(`ordkit: the item${this.locate(sequence)} has an id that is there already: ${describe(id)}`);
  }

  /** Starts afresh. `addAll` must add the copies of an item in the order that they came. */
  build<Result>(addAll: () => Result): Result {
    this.homes = new TombstoneMap();
    this.aliases = undefined;
    try {
      return addAll();
    } catch (error) {
      this.homes = undefined;
      throw error;
    }
  }

  clear(): void {
    this.homes = this.selector === undefined ? undefined : new TombstoneMap();
    this.aliases = undefined;
  }

  homeOf(handle: unknown): Home | undefined {
    return this.homes?.get(handle);
  }

  /** The handle of an id's earliest row. It has no home if there is none. */
  earliest(id: unknown): unknown {
    return !this.aliases || this.homeOf(id) ? id : (this.aliases.get(id) ?? id);
  }

  /** The handles of all an id's rows, in the order added. */
  all(id: unknown): unknown[] {
    const handles = this.homeOf(id) ? [id] : [];
    const first = this.aliases?.get(id);
    for (let alias = first; alias; alias = alias.next === first ? undefined : alias.next) handles.push(alias);
    return handles;
  }

  /** Gives the new row's handle. */
  add(id: unknown, home: Home): unknown {
    if (!this.homes) return id;
    const first = this.aliases?.get(id);
    // A leaf's `indexOf` would not find NaN.
    if (!first && id === id && !this.homes.get(id)) return (this.homes.set(id, home), id);
    const alias = new Alias(id);
    this.homes.set(alias, home);
    if (first) {
      link(first.previous, alias);
      link(alias, first);
    } else (this.aliases ??= new TombstoneMap()).set(id, alias);
    return alias;
  }

  delete(handle: unknown): void {
    this.homes?.remove(handle);
    if (!this.aliases || !(handle instanceof Alias)) return;
    const { id, previous, next } = handle;
    link(previous, next);
    if (next === handle) this.aliases.remove(id);
    else if (this.aliases.get(id) === handle) this.aliases.set(id, next);
  }
}

function link(previous: Alias, next: Alias): void {
  previous.next = next;
  next.previous = previous;
}
