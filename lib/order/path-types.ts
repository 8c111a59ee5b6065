// The dotted paths of a type. Where a type is too deep or too wide to list, any further steps pass unchecked.

type Leaf = number | bigint | boolean | symbol | Date | ((...values: never[]) => unknown);
type Name<T> = keyof T & (string | number);

/** The names that lead to other objects. */
type Branches<T> = {
  [Key in Name<T>]-?: unknown extends T[Key] ? never : NonNullable<T[Key]> extends Leaf | string ? never : Key;
}[Name<T>];

type OneOf<Union> = (Union extends unknown ? (give: () => Union) => void : never) extends (give: infer All) => void
  ? All extends () => infer Last
    ? Last
    : never
  : never;

type AtMost<Union, Limit extends number, Counted extends unknown[] = []> = [Union] extends [never]
  ? true
  : Counted['length'] extends Limit
    ? false
    : AtMost<Exclude<Union, OneOf<Union>>, Limit, [...Counted, unknown]>;

type Fewer<Levels extends unknown[]> = Levels extends [unknown, ...infer Rest] ? Rest : [];

/** Paths multiply by the branches at each step, so a DOM node or a web of entities has fewer steps checked. */
type Afforded<T, Levels extends unknown[]> = Levels extends []
  ? []
  : AtMost<Branches<T>, 3> extends true
    ? Levels
    : AtMost<Branches<T>, 8> extends true
      ? Fewer<Levels>
      : AtMost<Branches<T>, 16> extends true
        ? Fewer<Fewer<Levels>>
        : [];

type Onward<T, Levels extends unknown[]> = T extends Leaf
  ? never
  : T extends string
    ? 'length' | `${number}`
    : T extends readonly (infer Element)[]
      ? 'length' | `${number}` | `${number}.${Further<Element, Levels>}`
      : AtMost<Branches<T>, 16> extends true
        ? `${Name<T>}` | Through<T, Afforded<T, Levels>>
        : string;

type Through<T, Levels extends unknown[]> = { [Key in Name<T>]-?: `${Key}.${Further<T[Key], Levels>}` }[Name<T>];

type Further<T, Levels extends unknown[]> = unknown extends T
  ? string
  : Levels extends [unknown, ...infer Rest]
    ? Onward<NonNullable<T>, Rest>
    : NonNullable<T> extends Leaf
      ? never
      : string;

/** Up to three steps are checked after the first. */
type Checked = [1, 2, 3];

export type Path<T> = T extends Leaf | string | null | undefined
  ? never
  : T extends readonly (infer Element)[]
    ? `${number}.${Further<Element, Checked>}`
    : Through<T, Afforded<T, Checked>>;
