// The part of JavaScript that comparators are recognised in. Locals are numbered, and the parameters are 0 and 1.

export type Expression =
  | { readonly type: 'constant'; readonly value: unknown }
  | { readonly type: 'local'; readonly slot: number }
  | { readonly type: 'assign'; readonly slot: number; readonly value: Expression }
  | {
      readonly type: 'property';
      readonly object: Expression;
      readonly name: string | number;
      readonly optional: boolean;
    }
  /** A place in an array pattern. */
  | { readonly type: 'element'; readonly object: Expression; readonly index: number }
  | { readonly type: 'call'; readonly name: string; readonly values: readonly Expression[] }
  | {
      readonly type: 'method';
      readonly object: Expression;
      readonly name: string;
      readonly optional: boolean;
      readonly values: readonly Expression[];
    }
  | { readonly type: 'unary'; readonly operator: string; readonly value: Expression }
  | { readonly type: 'binary'; readonly operator: string; readonly left: Expression; readonly right: Expression }
  | { readonly type: 'choice'; readonly test: Expression; readonly yes: Expression; readonly no: Expression };

export type Statement =
  | { readonly type: 'return' | 'evaluate'; readonly value: Expression }
  | {
      readonly type: 'if';
      readonly test: Expression;
      readonly yes: readonly Statement[];
      readonly no: readonly Statement[];
    };

export const UNDEFINED: Expression = { type: 'constant', value: undefined };
