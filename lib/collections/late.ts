// The collections' workings load at their first use, so that a program that only sorts does not read them.
/* eslint-disable @typescript-eslint/no-require-imports */
import { definedOrders } from '../order/comparable';

type QueueParts = typeof import('./queue-parts');
type ListParts = typeof import('./list-parts');
type MergeParts = typeof import('./k-way-merge');

let queue: QueueParts | undefined;
let list: ListParts | undefined;
let merge: MergeParts | undefined;

/** Once the module cache is cleared, as Jest does, they load with a second copy of the core, which knows no defined order. */
function joined<Parts extends Pick<QueueParts, 'inheritOrders'>>(parts: Parts): Parts {
  parts.inheritOrders(definedOrders);
  return parts;
}

export const queueParts = (): QueueParts => (queue ??= joined(require('./queue.js') as QueueParts));
export const listParts = (): ListParts => (list ??= joined(require('./list.js') as ListParts));
export const mergeParts = (): MergeParts => (merge ??= joined(require('./merge.js') as MergeParts));
