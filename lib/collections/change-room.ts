/** 1.5 kB of arguments, which is more than the calls within one change take. `checkStack` takes too long. */
const PADDING: readonly number[] = /* @__PURE__ */ new Array<number>(192).fill(0);

/** Throws now if the stack could end in the middle of a change to the rows and their index. */
export function checkRoomForChange(): void {
  Reflect.apply(Boolean, undefined, PADDING);
}
