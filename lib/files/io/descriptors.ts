// The callback functions of fs, because loading fs/promises takes longer than sorting a small file.
import { open, read, write } from 'node:fs';
import { fileURLToPath } from 'node:url';

type Callback = (error: NodeJS.ErrnoException | null, result: number) => void;

/** A pipe that another process made non-blocking answers EAGAIN where it would have waited. */
function call(start: (callback: Callback) => void): Promise<number> {
  return new Promise((resolve: (result: number) => void, reject: (error: Error) => void): void => {
    const callback = (error: NodeJS.ErrnoException | null, result: number): void => {
      if (!error) resolve(result);
      else if (error.code === 'EAGAIN') setTimeout(start, 1, callback);
      // Windows ends a pipe this way.
      else if (error.code === 'EOF' && error.syscall === 'read') resolve(0);
      else reject(error);
    };
    start(callback);
  });
}

export function openFile(path: string, flags: string): Promise<number> {
  return call((callback: Callback): void => open(path, flags, callback));
}

/** Gives how many bytes it read, which is fewer than asked only at the end of the file. */
export async function readFully(fd: number, target: Uint8Array, position?: number): Promise<number> {
  let done = 0;
  for (let count = 1; count > 0 && done < target.length; done += count) {
    const at = position === undefined ? null : position + done;
    count = await call((callback: Callback): void => read(fd, target, done, target.length - done, at, callback));
  }
  return done;
}

export async function writeFully(fd: number, bytes: Uint8Array, position?: number): Promise<void> {
  for (let done = 0; done < bytes.length;) {
    const at = position === undefined ? null : position + done;
    done += await call((callback: Callback): void => write(fd, bytes, done, bytes.length - done, at, callback));
  }
}

/** A name for a temporary file. It need not be secret, since the file is opened only if it is new. */
export function temporaryName(): string {
  return `.ordkit-${process.pid}-${Math.random().toString(36).slice(2)}`;
}

export function pathOf(value: unknown): string | undefined {
  return typeof value === 'string' ? value : value instanceof URL ? fileURLToPath(value) : undefined;
}
