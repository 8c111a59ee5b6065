import { defineOperator, operate, symbols } from 'ordkit/operators';
import { exactly } from './expect';

type Milliseconds = number & { readonly unit: 'ms' };
type Metres = number & { readonly unit: 'm' };

declare class Vector {
  x: number;
  [symbols.add](other: Vector): Vector;
  [symbols.multiply](factor: number): Vector | undefined;
  [symbols.has](component: string): boolean;
}
declare class Version {
  [symbols.compare](other: Version): number;
}
class Untyped {
  [Symbol.for('+')](other: Untyped): Untyped {
    return other;
  }
}

declare module 'ordkit/operators' {
  interface Overloads {
    elapsed: [Milliseconds, '+' | '-', Milliseconds, Milliseconds];
    scaled: [number, '*', Vector, Vector];
  }
}

declare const time: Milliseconds, length: Metres, vector: Vector, version: Version;

exactly<Milliseconds>()(operate(time, '-', time));
exactly<boolean>()(operate(time, '<', time));
exactly<Vector>()(operate(vector, '+', vector));
exactly<Vector>()(operate(vector, '*', 2));
exactly<Vector>()(operate(2, '*', vector));
exactly<boolean>()(operate(version, '>=', version));
exactly<boolean>()(operate('x', 'in', vector));
exactly<Untyped>()(operate(new Untyped(), '+', new Untyped()));
exactly<number>()(operate(1, '+', 2));
exactly<string>()(operate('a', '+', 'b'));
exactly<boolean>()(operate([1, 10], '>', [1, 9]));
defineOperator('*', Number, Vector, (factor, { x }) => exactly<number>()(factor * x));

// @ts-expect-error: different units
operate(time, '-', length);
// @ts-expect-error: different units
operate(time, '<', length);
// @ts-expect-error: not declared for this operator
operate(time, '*', time);
// @ts-expect-error: no unit on one side
operate(time, '+', 1);
// @ts-expect-error: no such method
operate(vector, '-', vector);
// @ts-expect-error: the method takes another type
operate(vector, '+', 1);
// @ts-expect-error: different kinds
operate(1, '<', '2');
// @ts-expect-error: never overloaded
defineOperator('===', Vector, Vector, () => true);
