/**
 * Whether a program has given all Arrays an element. It would show through holes, and a setter would swallow writes to
 * working Arrays. An object lists its indexes first.
 */
export function arraysInheritIndexes(): boolean {
  return Array.prototype.length > 0 || Object.getOwnPropertyNames(Object.prototype)[0] <= '9';
}

/** `push`, for a list that must work even then. */
export function append<T>(list: T[], value: T): void {
  Object.defineProperty(list, list.length, { value, writable: true, enumerable: true, configurable: true });
}
