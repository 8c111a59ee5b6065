// The engine maps fresh pages for every long Array, and their first touch can cost more than a whole sort.

const MIN_LENGTH: number = 16384;
/** Two of them stay under 20 MB. */
const MAX_LENGTH: number = 1_250_000;
const MAX_SPARES: number = 2;

const spares: unknown[][] = [];

/** An Array for private use, whose every place the caller will write. Undefined where there is none to spare. */
export function borrowArray(length: number): unknown[] | undefined {
  const index = length < MIN_LENGTH ? -1 : spares.findIndex((spare: unknown[]): boolean => spare.length >= length);
  if (index < 0) return undefined;
  const [spare] = spares.splice(index, 1);
  spare.length = length;
  return spare;
}

/** Optional: an Array that never comes back is collected like any other. */
export function returnArray(array: unknown[]): void {
  if (array.length < MIN_LENGTH || array.length > MAX_LENGTH) return;
  if (spares.unshift(array.fill(null)) > MAX_SPARES) spares.pop();
}
