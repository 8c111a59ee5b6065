import { describe, listChoices, mustBe } from '../base/describe';
import { checkNames } from '../base/option-checks';
import type { Key, OrderOptions } from './types';

const MAX_LENGTH = 1000;
const DIRECTED = /^(?:([+-])([^]*)|([^]*):(asc|desc))$/i;

type AnyKey = Key<never> | string | ({ key: string } & OrderOptions);
type Each<Keys> = Keys extends readonly (infer One)[] ? One : Keys;

/** A key as `parseKeys` gives it: one of those allowed, perhaps with a direction. */
type Parsed<Allowed> = Allowed | ({ key: Allowed extends { key: infer Inner } ? Inner : Allowed } & OrderOptions);

/**
 * Turns a query parameter such as `'team,-score'` or `'score:desc'` into a list of keys. `allow` lists the names that it
 * may use, or maps each to a key or a list of keys. Any other is a RangeError.
 * @example sortBy(rows, parseKeys(query.get('sort'), { allow: ['team', 'score'] }))
 */
export function parseKeys<const Name extends string>(
  text: string | null | undefined,
  options: { allow: readonly Name[] },
): Parsed<Name>[];
export function parseKeys<const Keys extends Record<string, AnyKey | readonly AnyKey[]>>(
  text: string | null | undefined,
  options: { allow: Keys },
): Parsed<Each<Keys[keyof Keys]>>[];
export function parseKeys(text: string | null | undefined, options: { allow: unknown }): unknown[] {
  const allowed = allowedKeys(checkNames(options, ['allow']).allow);
  text ??= '';
  if (typeof text !== 'string') throw new TypeError(mustBe('the text of the keys', 'a string', text));
  if (text.length > MAX_LENGTH) throw new RangeError('ordkit: the text of the keys is over 1,000 characters long');
  const keys = new Map<string, unknown>();
  for (const untrimmed of text.trim() === '' ? [] : text.split(',')) {
    // In a query string a plus arrives as a space.
    const part = untrimmed.trim();
    const [, sign, afterSign, beforeWord, word] = (allowed.has(part) ? null : DIRECTED.exec(part)) ?? [];
    const name = afterSign ?? beforeWord ?? part;
    if (!allowed.has(name)) {
      throw new RangeError(
        `ordkit: cannot sort by ${describe(name)}; expected ${listChoices([...allowed.keys()]) ?? 'no key'}`,
      );
    }
    // A second use of a key could change nothing.
    if (keys.has(name)) continue;
    const descending = sign === '-' || word?.toLowerCase() === 'desc';
    const directed = (key: unknown): unknown =>
      name === part ? key : { ...(typeof key === 'object' ? key : { key }), descending };
    keys.set(name, [allowed.get(name)].flat().map(directed));
  }
  return [...keys.values()].flat();
}

function allowedKeys(allow: unknown): Map<string, unknown> {
  if (Array.isArray(allow) && allow.every((name: unknown) => typeof name === 'string')) {
    return new Map(allow.map((name: string) => [name, name]));
  }
  if (Object.prototype.toString.call(allow) === '[object Object]') return new Map(Object.entries(allow as object));
  const culprit: unknown = Array.isArray(allow) ? allow.find((name) => typeof name !== 'string') : allow;
  throw new TypeError(
    mustBe("option 'allow'", 'a list of names, or an object that maps each name to a key', culprit) +
      (culprit === allow ? '' : ' in the list'),
  );
}
