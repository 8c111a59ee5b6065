import { binary, define } from './binary';
import * as runtime from './compiled';
import * as names from './symbols';
import type { BinaryOperator, DefinableOperator, Operand, OperandType, Outcome } from './types';

/**
 * For the plugin's output alone.
 * @example plugins: ['ordkit/babel'] // writes the import of this into each file that needs it
 */
export const compiled: object = { ...runtime }; // A copy, since reading a namespace object makes a loop ten times slower.
/**
 * The methods' names as constants that TypeScript can tell apart: `symbols.add` is `Symbol.for('+')`.
 * @example class Vector { [symbols.add](other: Vector): Vector { … } }
 */
export const symbols: typeof names = names;

/**
 * The pairs that `operate` knows beyond classes' methods. Add each as `[left, operator, right, result]`, under any name.
 * @example
 * declare module 'ordkit/operators' {
 *   interface Overloads { elapsed: [Milliseconds, '-', Milliseconds, Milliseconds] }
 * }
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- users add the members
export interface Overloads {}

type Result<A, Operator, B> = Outcome<Overloads[keyof Overloads], A, Operator, B>;

/**
 * `a operator b` as it runs under the directive, with a type. A pair that nothing declares does not compile.
 * @example operate(position, '+', velocity)
 */
export function operate<A, Operator extends BinaryOperator, B>(
  a: A,
  operator: Operator,
  b: B,
  ...undeclared: [Result<A, Operator, B>] extends [never] ? [noOverloadForTheseTypes: never] : []
): Result<A, Operator, B>;
export function operate(a: unknown, operator: string, b: unknown): unknown {
  return binary(a, operator, b);
}

/**
 * Overloads an operator for two types, subclasses included. Number, String, BigInt and Boolean stand for primitives.
 * Returning undefined passes on to the next less specific pair.
 * @example defineOperator('*', Number, Vector, (factor, vector) => vector.scale(factor))
 */
export function defineOperator<Left extends OperandType, Right extends OperandType>(
  operator: DefinableOperator,
  left: Left,
  right: Right,
  overload: (a: Operand<Left>, b: Operand<Right>) => unknown,
): void {
  define(operator, left, right, overload);
}
