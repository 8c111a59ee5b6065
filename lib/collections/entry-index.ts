import type { Entry } from './entries';

/** Finds an item's entries. An item that was pushed more than once has several, the earliest first. */
export class EntryIndex<T> {
  private readonly byItem: Map<T, Entry<T> | Set<Entry<T>>> = new Map();

  constructor(entries: readonly Entry<T>[]) {
    for (const entry of entries) this.add(entry);
    for (const [item, found] of this.byItem) {
      if (found instanceof Set)
        this.byItem.set(item, new Set([...found].sort((a: Entry<T>, b: Entry<T>): number => a.turn - b.turn)));
    }
  }

  add(entry: Entry<T>): void {
    const found = this.byItem.get(entry.item);
    if (found instanceof Set) found.add(entry);
    else this.byItem.set(entry.item, found ? new Set([found, entry]) : entry);
  }

  delete(entry: Entry<T>): void {
    const found = this.byItem.get(entry.item);
    if (found instanceof Set && found.size > 1) found.delete(entry);
    else this.byItem.delete(entry.item);
  }

  all(item: T): Iterable<Entry<T>> {
    const found = this.byItem.get(item);
    return found instanceof Set ? found : found ? [found] : [];
  }
}
