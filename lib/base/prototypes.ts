/**
 * Whether a program has given all Arrays an element. It would show through holes, and a setter would swallow writes to
 * working Arrays. An object lists its indexes first.
 */
export function arraysInheritIndexes(): boolean {
  return Array.prototype.length > 0 || Object.getOwnPropertyNames(Object.prototype)[0] <= '9';
}
