import { PriorityQueue, sort, sortBy, topK } from 'ordkit';
import { keyCodec } from 'ordkit/keys';

export const byAnyKey = <T>(rows: T[], key: keyof T): T[] => sortBy(rows, key);
export const firstById = <T extends { id: number }>(rows: T[]): T[] => topK(rows, 3, { by: 'id' });
export const queueOf = <T extends { id: number }>() => new PriorityQueue<T>({ by: 'id' });
export const parsed = (text: string) => [
  sortBy(JSON.parse(text), 'id'),
  sortBy(JSON.parse(text), (row) => row.id),
  sort(JSON.parse(text), (a, b) => a.id - b.id),
  topK(JSON.parse(text), 3, { by: 'team.name' }),
];
export const ofAnyList = <List extends { id: number }[]>(rows: List) => sortBy(rows, (row) => row.id);
// @ts-expect-error The items of a list of unknowns stay unknown.
export const unchecked = (rows: unknown[]) => sortBy(rows, (row) => row.id);
export const either = (descending?: boolean) => sort([2, 1], { descending });
export const cursor: string = keyCodec({ by: ['team', { key: 'score', descending: true }] }).encodeText({
  team: 'red',
  score: 1,
});
