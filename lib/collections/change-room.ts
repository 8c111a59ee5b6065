// A change to rows and their index takes several calls, and the stack must not end between them.
import { checkStack } from '../base/stack';

/** 1.5 kB of arguments, which is more than the calls within one change take. `checkStack` takes too long for each. */
const PADDING: readonly number[] = /* @__PURE__ */ new Array<number>(192).fill(0);
/** V8 needs 40 kB to compile a function at its first call, so this many changes of each kind get the full check. */
const FIRST_CHANGES = 32;

const changesMade = { add: 0, split: 0, remove: 0, update: 0, push: 0, pop: 0, replace: 0 };

/** Throws now if the stack could end in the middle of the change. */
export function checkRoomForChange(kind: keyof typeof changesMade): void {
  if (changesMade[kind] === FIRST_CHANGES) return void Reflect.apply(Boolean, undefined, PADDING);
  checkStack();
  changesMade[kind]++;
}
