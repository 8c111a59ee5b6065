import { PriorityQueue, sort, sortBy, topK } from 'ordkit';
import { keyCodec } from 'ordkit/keys';

export const byAnyKey = <T>(rows: T[], key: keyof T): T[] => sortBy(rows, key);
export const firstById = <T extends { id: number }>(rows: T[]): T[] => topK(rows, 3, { by: 'id' });
export const queueOf = <T extends { id: number }>() => new PriorityQueue<T>({ by: 'id' });
export const either = (descending?: boolean) => sort([2, 1], { descending });
export const cursor: string = keyCodec({ by: ['team', { key: 'score', descending: true }] }).encodeText({
  team: 'red',
  score: 1,
});
