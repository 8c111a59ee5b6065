import type { Progress } from '../settings/types';
import type { Accounts } from '../records/accounts';
import type { Background } from './background';
import type { Format } from '../records/format';
import type { SeenSet } from './seen-set';

/** What every part of the engine needs to know of one call. */
export interface Job {
  readonly format: Format;
  readonly accounts: Accounts;
  readonly memory: number;
  /** The size of one read, and of one block on its way to disk. */
  readonly blockBytes: number;
  /** The same for the addon, whose threads need more at a time where there is room. */
  readonly nativeBlockBytes: number;
  readonly unique: boolean;
  /** Present where `-u` has spellings to tell apart. One group of equal keys at a time uses it. */
  readonly seen: SeenSet | undefined;
  readonly top: number;
  readonly threads: number;
  readonly background: Background;
  readonly tmpDir: string | undefined;
  readonly signal: AbortSignal | undefined;
  warn(message: string): void;
  report(progress: Progress): void;
}
