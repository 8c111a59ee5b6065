import { openSync, renameSync, unlinkSync } from 'node:fs';
import { onAbort } from '../../base/abort';
import { unlessAborted } from '../../base/scheduler';
import { DraftKept } from '../errors';
import { Descriptor } from './descriptors';
import { temporaryPath } from './paths';

const COPY_BYTES: number = 1 << 20;

/** Those that go if the process exits. */
const disposable: Set<Draft> = new Set();
const beingCopied: Set<string> = new Set();

/** While a draft is copied over a file, it is the only whole copy. */
export function draftsBeingCopied(): string[] {
  return [...beingCopied];
}

/** The output, in a temporary file until all of it is written. */
export class Draft {
  readonly path: string;
  readonly file: Descriptor;
  private readonly forgetAbort: () => void;

  constructor(
    folder: string,
    mode: number,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.path = temporaryPath(folder);
    this.file = new Descriptor(openSync(this.path, 'wx+', mode));
    // At once, because whoever aborts may end the process next.
    this.forgetAbort = onAbort(signal, (): void => this.remove());
    if (disposable.add(this).size === 1) process.on('exit', removeAll);
  }

  /** Has it on the disk, before the old contents go. */
  sync(): Promise<void> {
    return unlessAborted(this.file.sync(), this.signal);
  }

  renameTo(path: string): void {
    this.signal?.throwIfAborted();
    renameSync(this.path, path);
    this.keep();
  }

  /** Lets `copy` overwrite a file with the draft's chunks. That cannot be undone, so an abort no longer stops it. */
  async copyBack(copy: (chunks: AsyncIterable<Uint8Array>) => Promise<void>): Promise<void> {
    this.signal?.throwIfAborted();
    this.keep();
    beingCopied.add(this.path);
    try {
      await copy(this.chunks());
    } catch (cause) {
      throw new DraftKept(this.path, cause);
    } finally {
      beingCopied.delete(this.path);
    }
    unlink(this.path);
  }

  /** Closes it, and removes it unless it was renamed or has to be kept. */
  async release(): Promise<void> {
    this.remove();
    await this.file.release();
  }

  remove(): void {
    if (!disposable.has(this)) return;
    this.keep();
    unlink(this.path);
  }

  private keep(): void {
    this.forgetAbort();
    if (disposable.delete(this) && disposable.size === 0) process.off('exit', removeAll);
  }

  private async *chunks(): AsyncGenerator<Uint8Array> {
    const chunk = new Uint8Array(COPY_BYTES);
    for (let position = 0, count; (count = await this.file.read(chunk, position)) > 0; position += count)
      yield chunk.subarray(0, count);
  }
}

function removeAll(): void {
  for (const draft of disposable) draft.remove();
}

function unlink(path: string): void {
  try {
    unlinkSync(path);
  } catch {
    // The outcome of the sort matters more, and in a listener a throw would end the process.
  }
}
