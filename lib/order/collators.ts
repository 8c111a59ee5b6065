// What can be known about an Intl.Collator beyond its answers.
import { isBuiltIn } from '../base/built-in-sort';
import { acceptsReceiver } from '../base/stack';

export type Collate = (a: string, b: string) => number;

export interface Collation {
  /** The collator's own order, by the fastest route. */
  readonly compare: Collate;
  /** Undefined where the collator's `compare` is not the built-in one. */
  readonly options: Intl.ResolvedCollatorOptions | undefined;
  /** The same for any two collators with the same options. */
  readonly signature: string;
  /** Where its language has rules of its own for that. */
  readonly lowerCase?: (text: string) => string;
}

const localeCompare: (this: string, other: string) => number = String.prototype.localeCompare;
const known: WeakMap<object, Collation> = new WeakMap();
let startedBuiltIn: boolean | undefined;
let defaultSignature: string | undefined;

export function isCollator(value: unknown): boolean {
  return known.has(value as object) || Object.prototype.toString.call(value) === '[object Intl.Collator]';
}

/** Whether it is a collator whose `compare` is the built-in one, and so no function of a user's. */
export function isPlainCollator(value: unknown): boolean {
  return isCollator(value) && collationOf(value as Intl.Collator).options !== undefined;
}

export function collationOf(collator: Intl.Collator): Collation {
  let collation = known.get(collator);
  if (!collation) known.set(collator, (collation = examine(collator)));
  return collation;
}

function examine(collator: Intl.Collator): Collation {
  const { compare } = collator;
  if (!isOwnCompare(collator, compare)) return { compare: compare.bind(collator), options: undefined, signature: '' };
  const options = Intl.Collator.prototype.resolvedOptions.call(collator);
  const signature = signatureOf(options);
  defaultSignature ??= hasBuiltInLocaleCompare() ? signatureOf(new Intl.Collator().resolvedOptions()) : '';
  const [, language] = /^(az|lt|tr)\b/.exec(options.locale) ?? [];
  const lowerCase = language ? (text: string): string => text.toLocaleLowerCase(language) : undefined;
  return { compare: signature === defaultSignature ? byDefaultLocale : compare, options, signature, lowerCase };
}

/** False where a program has replaced the method. */
export function hasBuiltInLocaleCompare(): boolean {
  return (
    (startedBuiltIn ??= isBuiltIn(localeCompare, 'localeCompare')) && String.prototype.localeCompare === localeCompare
  );
}

/** V8 compares ASCII here without entering ICU, in a fifth of the time. It does so for no collator. */
function byDefaultLocale(a: string, b: string): number {
  return localeCompare.call(a, b);
}

/** As `collate(a, b)`, with the default locale's fast route compiled in line. */
export function callCollate(collate: Collate, a: string, b: string): number {
  return collate === byDefaultLocale ? localeCompare.call(a, b) : collate(a, b);
}

function isOwnCompare(collator: Intl.Collator, compare: Collate): boolean {
  const { prototype } = Intl.Collator;
  return (
    acceptsReceiver(prototype.resolvedOptions, collator) && Reflect.get(prototype, 'compare', collator) === compare
  );
}

/** English has the same order in every region. */
function signatureOf(options: Intl.ResolvedCollatorOptions): string {
  return Object.values({ ...options, locale: options.locale.replace(/^en-[A-Z]{2}$/, 'en') }).join();
}
