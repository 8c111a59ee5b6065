// What a PriorityQueue loads late.
export { inheritOrders } from '../order/comparable';
export { Entries, exactly } from './entries';
export { Heap } from './heap';
export { IdIndex } from './id-index';
export { NumberQueue } from './number-queue';
export { inOrderAdded, sortRows } from './sort-entries';
