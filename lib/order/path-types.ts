// The dotted paths of a type. Where a type is too deep or too wide to list, any further steps pass unchecked.

type Leaf = number | bigint | boolean | symbol | Date | ((...values: never[]) => unknown);
type Name<T> = keyof T & (string | number);
/** A class with methods, such as a DOM node, can lead to thousands of others. */
type HasMethods<T> = [Extract<T[keyof T], (...values: never[]) => unknown>] extends [never] ? false : true;

type Onward<T, Levels extends unknown[]> = T extends Leaf
  ? never
  : T extends string
    ? 'length' | `${number}`
    : T extends readonly (infer Element)[]
      ? 'length' | `${number}` | `${number}.${Further<Element, Levels>}`
      : {
          [Key in Name<T>]-?: `${Key}` | `${Key}.${Further<T[Key], HasMethods<T> extends true ? [] : Levels>}`;
        }[Name<T>];

type Further<T, Levels extends unknown[]> = unknown extends T
  ? string
  : Levels extends [unknown, ...infer Rest]
    ? Onward<NonNullable<T>, Rest>
    : NonNullable<T> extends Leaf
      ? never
      : string;

/** Three steps are checked after the first. */
type Checked = [1, 2, 3];

export type Path<T> = T extends Leaf | string | null | undefined
  ? never
  : T extends readonly (infer Element)[]
    ? `${number}.${Further<Element, Checked>}`
    : { [Key in Name<T>]-?: `${Key}.${Further<T[Key], Checked>}` }[Name<T>];
