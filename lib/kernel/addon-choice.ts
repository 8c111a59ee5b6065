// Whether the addon runs. It is apart from the fallback, so that a bundle that never sorts can leave that out.
import { listChoices, mustBe } from '../base/describe';
import { nextTurn } from '../base/scheduler';
import { checkStack } from '../base/stack';
import type { Steps } from '../base/steps';
import { environment } from '../platform/environment';
import { addonLoader, chooseNative, type NativeChoice } from './native';
import { CEILINGS } from './native/addon';
import type { Services } from './types';

let choice: NativeChoice | string | undefined;

/** The addon, or why it is not in use. It loads at the first call, so a program that only compares never loads it. */
export function addonChoice(): NativeChoice | string {
  return (choice ??= choose());
}

/** Loads the addon for an async call. Each half takes a millisecond or two, so it has a turn of the event loop to itself. */
export function* loadInTurns(): Steps {
  for (const load of choice ? [] : [addonLoader, addonChoice]) {
    yield nextTurn();
    try {
      load();
    } catch {
      // Whoever needs the addon next meets the same error.
    }
  }
}

export function services(): Services | undefined {
  const chosen = addonChoice();
  return typeof chosen === 'string' ? undefined : chosen.kernel;
}

function choose(): NativeChoice | string {
  // The choice is for good, so the stack's end must not pass for an addon that does not load.
  checkStack();
  const wanted = setting('ORDKIT_BACKEND', ['js', 'native', 'wasm']);
  const isa = CEILINGS.indexOf(setting('ORDKIT_ISA', CEILINGS.slice(1)));
  const threadLimit = threadSetting();
  if (wanted && wanted !== 'native') return `ORDKIT_BACKEND is ${wanted}; unset it to use the native addon`;
  try {
    return chooseNative(isa, threadLimit);
  } catch (cause) {
    const reason = (cause as Error).message;
    if (wanted === 'native') throw new Error(`ordkit: ORDKIT_BACKEND is native, but ${reason}`, { cause });
    return reason;
  }
}

function setting(name: string, choices: readonly string[]): string {
  const value = environment(name);
  if (value === '' || choices.includes(value)) return value;
  throw new TypeError(mustBe(name, listChoices(choices), value));
}

function threadSetting(): number {
  const value = environment('ORDKIT_THREADS');
  if (value === '') return Infinity;
  if (/^[1-9]\d*$/.test(value)) return Number(value);
  throw new TypeError(mustBe('ORDKIT_THREADS', 'a positive integer', value));
}

// Whoever insists on the addon hears of its absence at start-up, not in the middle of a request.
if (environment('ORDKIT_BACKEND') === 'native') addonChoice();
