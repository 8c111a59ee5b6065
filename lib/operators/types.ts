import type * as symbols from './symbols';

interface ArithmeticMethods {
  '+': typeof symbols.add;
  '-': typeof symbols.subtract;
  '*': typeof symbols.multiply;
  '/': typeof symbols.divide;
  '%': typeof symbols.remainder;
  '**': typeof symbols.power;
  '&': typeof symbols.and;
  '|': typeof symbols.or;
  '^': typeof symbols.xor;
  '<<': typeof symbols.shiftLeft;
  '>>': typeof symbols.shiftRight;
  '>>>': typeof symbols.shiftRightUnsigned;
}

/** Each comparison, with every method that it can come from. */
interface ComparisonMethods {
  '==': typeof symbols.equal | typeof symbols.compare;
  '!=': ComparisonMethods['=='];
  '<': typeof symbols.less | typeof symbols.compare;
  '>': typeof symbols.greater | ComparisonMethods['<'];
  '<=': typeof symbols.lessOrEqual | ComparisonMethods['<'];
  '>=': typeof symbols.greaterOrEqual | ComparisonMethods['<'];
}

export type Arithmetic = keyof ArithmeticMethods;
export type Relation = '<' | '>' | '<=' | '>=';
export type BinaryOperator = Arithmetic | keyof ComparisonMethods | 'in';
export type DefinableOperator = Exclude<BinaryOperator, '!='> | 'compare';

export type OperandType = (abstract new (...args: never) => unknown) | BigIntConstructor | SymbolConstructor;

/** The values of a class, or of the primitive that it stands for. */
export type Operand<Type> = Type extends ObjectConstructor
  ? unknown
  : Type extends NumberConstructor | StringConstructor | BooleanConstructor | BigIntConstructor | SymbolConstructor
    ? ReturnType<Type>
    : Type extends abstract new (...args: never) => infer Instance
      ? Instance
      : never;

type Returned<Method, B> = Method extends (other: B) => infer Result ? Exclude<Result, undefined> : never;

/** Methods named by `Symbol.for` reach the checker as one signature for all symbols, with no operator to tell them by. */
type ByMethod<A, Name, B> = Name extends keyof A ? Returned<A[Name], B> : never;

type ByPair<Pair, A, Operator, B> = Pair extends [infer Left, infer Declared, infer Right, infer Result]
  ? [A, Operator, B] extends [Left, Declared, Right]
    ? Result
    : never
  : never;

/** A primitive's type where it has no brand. A branded one stays as it is. */
type Widened<T> = T extends number | bigint | string | boolean
  ? keyof T extends keyof ReturnType<T['valueOf']>
    ? ReturnType<T['valueOf']>
    : T
  : T;

type Plain<A, Operator, B> = [A, B] extends [B, A]
  ? Operator extends Arithmetic
    ? number extends A
      ? A
      : bigint extends A
        ? Operator extends '>>>'
          ? never
          : A
        : string extends A
          ? Operator extends '+'
            ? A
            : never
          : never
    : A extends number | bigint | string | boolean | Date | Uint8Array | readonly unknown[]
      ? Operator extends 'in'
        ? never
        : boolean
      : never
  : never;

type Either<First, Second> = [First] extends [never] ? Second : First;
type AsBoolean<Result> = [Result] extends [never] ? never : boolean;

type FromMethods<A, Operator, B> = Operator extends Arithmetic
  ? Exclude<ByMethod<A, ArithmeticMethods[Operator], B>, symbol extends keyof A ? boolean : never>
  : Operator extends keyof ComparisonMethods
    ? AsBoolean<ByMethod<A, ComparisonMethods[Operator], B>>
    : AsBoolean<ByMethod<B, typeof symbols.has, A> | ByMethod<A, typeof symbols.has, B>>;

/** The type of `a operator b`, or never where nothing declares it. */
export type Outcome<Pairs, A, Operator, B> = Either<
  FromMethods<A, Operator, B>,
  Either<ByPair<Pairs, A, Operator, B>, Plain<Widened<A>, Operator, Widened<B>>>
>;
