const SLOT: number = 8;
const OBJECT: number = 40;
/** Most values are small trees. Only past this many objects is it worth remembering them, in case of a cycle. */
const MAX_UNTRACKED: number = 64;

/** Roughly the bytes that a value holds on to. */
export function weigh(root: unknown): number {
  const waiting = [root];
  let seen: Set<unknown> | undefined;
  let total = 0;
  for (let objects = 0; waiting.length > 0;) {
    const value = waiting.pop();
    total += SLOT;
    if (typeof value === 'string') total += 3 * SLOT + 2 * value.length;
    else if (typeof value === 'number') total += 2 * SLOT;
    else if (typeof value === 'bigint') total += 2 * SLOT + value.toString(16).length / 2;
    if (typeof value !== 'object' || value === null || seen?.has(value)) continue;

    if (++objects > MAX_UNTRACKED) (seen ??= new Set()).add(value);
    total += OBJECT;
    if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) total += 4 * OBJECT + value.byteLength;
    else
      for (const part of value instanceof Map || value instanceof Set ? value : Object.values(value))
        waiting.push(part);
  }
  return total;
}
