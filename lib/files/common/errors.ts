import { join, resolve } from 'node:path';

/** Where a reader stands. */
export interface Place {
  readonly file: string;
  readonly line: number;
}

const LONGEST_SHOWN = 60;

export function errorAt({ file, line }: Place, cause: string): Error {
  return Object.assign(new Error(`ordkit: ${file}:${line}: ${cause}`), { file, line });
}

export const MAX_RECORD_BYTES: number = 256 << 20;

export function recordTooLong(place: Place): Error {
  return errorAt(place, 'a record is over 256 MiB long; is a quote unclosed, or the format wrong?');
}

/** A late cell shows that a key was misread. It asks for the inputs to be read again. */
export class Misread extends Error {
  constructor(
    readonly key: number,
    readonly reading: string,
  ) {
    super('the inputs must be read again');
  }
}

/** Says something about a place, for a warning. */
export function noteAt({ file, line }: Place, note: string): string {
  return `${file}:${line}: ${note}`;
}

/** A draft could not be copied over its file, and may now be the only whole copy. */
export class DraftKept extends Error {
  constructor(
    readonly draft: string,
    cause: unknown,
  ) {
    super(`the sorted data is kept in ${draft}`, { cause });
  }
}

/**
 * Puts a system call's error in words, and keeps its `code`. `action` is such as "cannot read a.csv". After an abort
 * it gives the abort's reason instead, unless there is a draft to tell of.
 */
export function systemError(action: string, cause: unknown, signal?: AbortSignal): unknown {
  if (cause instanceof DraftKept) {
    const { draft, cause: fault } = cause;
    const message = `ordkit: ${action}: ${reasonOf(fault)}; ${cause.message}`;
    return Object.assign(new Error(message, { cause: fault }), { code: Object(fault).code, draft });
  }
  if (signal?.aborted) return signal.reason;
  const { code, syscall } = Object(cause) as NodeJS.ErrnoException;
  if (syscall === undefined && code !== 'ERR_ACCESS_DENIED') return cause;
  return Object.assign(new Error(`ordkit: ${action}: ${reasonOf(cause)}`, { cause }), { code });
}

export function hasCode(error: unknown, codes: readonly string[]): boolean {
  return codes.includes(Object(error).code);
}

/** Notes that the work needed a temporary file in `folder`, which Node's own denial does not tell. */
export function needingFolder(folder: string, error: unknown): unknown {
  return hasCode(error, ['ERR_ACCESS_DENIED']) ? Object.assign(error as Error, { folder: resolve(folder) }) : error;
}

function reasonOf(error: unknown): string {
  const { code, message } = Object(error) as NodeJS.ErrnoException;
  if (code === 'ERR_ACCESS_DENIED') return `Node's permission model does not allow it${remedyFor(Object(error))}`;
  return /^[A-Z]\w+: ([^,]+)/.exec(message)?.[1] ?? code ?? message;
}

function remedyFor({ folder, permission, resource }: Record<string, string | undefined>): string {
  if (folder !== undefined) {
    const flags = `--allow-fs-read='${join(folder, '*')}' --allow-fs-write='${join(folder, '*')}'`;
    return `; a temporary file needs the right to read and write the whole folder, so pass Node ${flags}`;
  }
  const right = /^FileSystem(Read|Write)$/.exec(permission ?? '')?.[1].toLowerCase();
  return right && resource ? `; pass Node --allow-fs-${right}='${resolve(resource)}'` : '';
}

/** A user's text for a message: quoted, short, on one line, and with nothing that a terminal would obey. */
export function quoted(text: string): string {
  const shown = text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
  return `'${printable(shown)}'`;
}

export function printable(text: string): string {
  return text.replace(
    /[^ -~\xa0-\uffff]/g,
    (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}
