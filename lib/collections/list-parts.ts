// What a SortedList loads late.
export { inheritOrders } from '../order/comparable';
export { Entries } from './entries';
export { IdIndex } from './id-index';
export { ListIterator } from './list-iterator';
export { ListRows } from './list-rows';
