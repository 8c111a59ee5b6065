// Runs steps between turns of the event loop. All calls share one allowance of time, so that a hundred of them stall
// the loop no longer than one does.
import { onAbort } from './abort';
import type { Steps } from './steps';

const TURN_MILLISECONDS: number = 3;

const waiting: Set<() => void> = new Set();
let turnStart: number = 0;
let turnIsPlanned: boolean = false;

export async function runInSlices<T>(steps: Steps<T>, signal: AbortSignal | undefined): Promise<T> {
  let pause: Promise<unknown> | undefined;
  for (;;) {
    if (pause) await unlessAborted(pause, signal);
    await new Promise<void>(waitForTurn);
    try {
      do {
        signal?.throwIfAborted();
        const step = steps.next();
        if (step.done) return step.value;
        pause = step.value;
      } while (!pause && hasTime());
    } finally {
      passTurn();
    }
  }
}

export function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return promise;
  return new Promise((resolve: (value: T) => void, reject: (reason: unknown) => void): void => {
    const forget = onAbort(signal, (): void => reject(signal.reason));
    promise.then(resolve, reject).finally(forget);
    if (signal.aborted) reject(signal.reason);
  });
}

function waitForTurn(resume: () => void): void {
  waiting.add(resume);
  planTurn();
}

function planTurn(): void {
  if (turnIsPlanned) return;
  turnIsPlanned = true;
  // Browsers have no setImmediate.
  (globalThis.setImmediate ?? setTimeout)((): void => {
    turnIsPlanned = false;
    turnStart = Date.now();
    resumeNext();
  });
}

/** By the wall clock, which may be set back, because `performance` takes milliseconds to load. */
function hasTime(): boolean {
  return Math.abs(Date.now() - turnStart) < TURN_MILLISECONDS;
}

function passTurn(): void {
  if (hasTime()) resumeNext();
  else if (waiting.size > 0) planTurn();
}

function resumeNext(): void {
  const [resume] = waiting;
  if (waiting.delete(resume)) resume();
}
