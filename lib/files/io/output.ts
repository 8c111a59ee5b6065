import * as fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { onAbort } from '../../base/abort';
import { mustBe } from '../../base/describe';
import { systemError } from '../errors';
import type { FileOutput } from '../types';
import { openFile, pathOf, temporaryName, writeFully } from './descriptors';

export interface Output {
  /** The bytes must stay as they are until it settles. */
  write(bytes: Uint8Array): Promise<void>;
  /** Makes the output final. */
  commit(): Promise<void>;
  /** Leaves a file as it was. */
  discard(error: unknown): void;
}

/** Names of descriptors that are open already. A file behind one belongs to whoever opened it. */
const DESCRIPTOR_PATH: RegExp = /^\/dev\/(stdout$|stderr$|fd\/)|^\/proc\//;

export async function openOutput(target: FileOutput, signal: AbortSignal | undefined): Promise<Output> {
  const path = pathOf(target);
  if (typeof target === 'number')
    return withName(target === 1 ? 'the output' : `descriptor ${target}`, (): Output => direct(target, false));
  if (path === undefined) return withName('the output', (): Output => toStream(target as NodeJS.WritableStream));
  return withName(path, async (): Promise<Output> => {
    const existing = fs.statSync(path, { throwIfNoEntry: false });
    if (DESCRIPTOR_PATH.test(path) || (existing && !existing.isFile())) return direct(await openFile(path, 'w'), true);
    return replacing(followLinks(path), existing, signal);
  });
}

async function withName(name: string, open: () => Output | Promise<Output>): Promise<Output> {
  const fail = (cause: unknown): never => {
    throw systemError(`cannot write ${name}`, cause);
  };
  const output = await Promise.resolve().then(open).catch(fail);
  return {
    write: (bytes: Uint8Array): Promise<void> => output.write(bytes).catch(fail),
    commit: (): Promise<void> => output.commit().catch(fail),
    discard: output.discard,
  };
}

function direct(fd: number, owned: boolean): Output {
  const close = (): void => {
    if (!owned) return;
    owned = false;
    fs.closeSync(fd);
  };
  return {
    write: (bytes: Uint8Array): Promise<void> => writeFully(fd, bytes),
    commit: async (): Promise<void> => close(),
    discard: close,
  };
}

/** Writes beside the file, and takes its name only once all is written. */
function replacing(path: string, existing: fs.Stats | undefined, signal: AbortSignal | undefined): Output {
  if (existing) fs.accessSync(path, fs.constants.W_OK);
  const draftPath = join(dirname(path), temporaryName());
  const fd = fs.openSync(draftPath, 'wx', existing ? 0o600 : 0o666);
  const draft = direct(fd, true);
  const remove = (): void => fs.rmSync(draftPath, { force: true });
  const forgetAbort = onAbort(signal, remove);
  const forget = (): void => {
    forgetAbort();
    unfinished.delete(remove);
    if (unfinished.size === 0) process.off('exit', removeUnfinished);
  };
  if (unfinished.add(remove).size === 1) process.on('exit', removeUnfinished);
  return {
    write: draft.write,
    async commit(): Promise<void> {
      if (existing) await takeOver(fd, existing);
      await draft.commit();
      signal?.throwIfAborted();
      fs.renameSync(draftPath, path);
      forget();
    },
    discard(error: unknown): void {
      draft.discard(error);
      remove();
      forget();
    },
  };
}

const unfinished: Set<() => void> = new Set();

function removeUnfinished(): void {
  for (const remove of unfinished) remove();
}

/** Gives the draft the old file's owner and mode, and has it on the disk before the old contents go. */
async function takeOver(fd: number, { uid, gid, mode }: fs.Stats): Promise<void> {
  for (const owner of [-1, uid]) {
    try {
      fs.fchownSync(fd, owner, gid);
    } catch {
      // Only root may give a file away, and only a member may give it to a group.
    }
  }
  fs.fchmodSync(fd, mode & 0o7777);
  await settled((callback: fs.NoParamCallback): void => fs.fsync(fd, callback));
}

/** Unlike realpath, this follows a link to a file that does not exist yet. A loop has failed `stat` already. */
function followLinks(path: string): string {
  while (fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) {
    path = resolve(fs.realpathSync.native(dirname(path)), fs.readlinkSync(path));
  }
  return path;
}

/** As `pipeline` does, it ends or destroys any stream but the process's own. */
function toStream(stream: NodeJS.WritableStream & { fd?: unknown; destroy?(error: unknown): void }): Output {
  if (typeof stream?.write !== 'function')
    throw new TypeError(mustBe('the output', 'a path, a file descriptor or a writable stream', stream));
  const standard = stream.fd === 1 || stream.fd === 2;
  let failure: Error | undefined;
  const remember = (error: Error): void => void (failure ??= error);
  stream.on('error', remember);
  const call = (start: (callback: (error?: Error | null) => void) => unknown): Promise<void> =>
    failure ? Promise.reject(failure) : settled(start);
  return {
    write: (bytes: Uint8Array): Promise<void> =>
      call(stream.write.bind(stream, Buffer.from(bytes) as never, undefined)),
    async commit(): Promise<void> {
      if (standard) stream.off('error', remember);
      else await call((callback: () => void): unknown => stream.end(callback));
    },
    discard(error: unknown): void {
      if (!standard) stream.destroy?.(error);
    },
  };
}

function settled(start: (callback: (error?: Error | null) => void) => unknown): Promise<void> {
  return new Promise((resolve: () => void, reject: (error: Error) => void): void => {
    start((error?: Error | null): void => (error ? reject(error) : resolve()));
  });
}
