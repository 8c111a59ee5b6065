// What can be known about an Intl.Collator beyond its answers.

export type Collate = (a: string, b: string) => number;

export interface Collation {
  /** The collator's own order, by the fastest route. */
  readonly compare: Collate;
  /** Undefined where the collator's `compare` is not the built-in one. */
  readonly options: Intl.ResolvedCollatorOptions | undefined;
  /** The same for any two collators with the same options. */
  readonly signature: string;
}

const localeCompare: (this: string, other: string) => number = String.prototype.localeCompare;
/** By the collator's `compare`, which is a function of its own. */
const known: WeakMap<object, Collation> = new WeakMap();
let defaultSignature: string | undefined;

export function collationOf(collator: Intl.Collator): Collation {
  const { compare } = collator;
  const found = known.get(compare);
  if (found) return found;
  if (!isOwnCompare(collator, compare)) return { compare: (a: string, b: string): number => collator.compare(a, b), options: undefined, signature: '' };
  const options = Intl.Collator.prototype.resolvedOptions.call(collator);
  const signature = signatureOf(options);
  defaultSignature ??= isBuiltIn(localeCompare) ? signatureOf(new Intl.Collator().resolvedOptions()) : '';
  const collation = { compare: signature === defaultSignature ? byDefaultLocale : compare, options, signature };
  known.set(compare, collation);
  return collation;
}

export function isBuiltIn(method: unknown): boolean {
  return typeof method === 'function' && /^function \w+\(\) \{\s*\[native code\]\s*\}$/.test(Function.prototype.toString.call(method));
}

/** V8 compares ASCII here without entering ICU, in a fifth of the time. It does so for no collator. */
function byDefaultLocale(a: string, b: string): number {
  return localeCompare.call(a, b);
}

function isOwnCompare(collator: Intl.Collator, compare: Collate): boolean {
  try {
    return Reflect.get(Intl.Collator.prototype, 'compare', collator) === compare;
  } catch {
    return false;
  }
}

/** English has the same order in every region. */
function signatureOf(options: Intl.ResolvedCollatorOptions): string {
  return Object.values({ ...options, locale: options.locale.replace(/^en-[A-Z]{2}$/, 'en') }).join();
}
