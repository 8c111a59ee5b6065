/** Where a reader stands. */
export interface Place {
  readonly file: string;
  readonly line: number;
}

const LONGEST_SHOWN: number = 60;

export function errorAt({ file, line }: Place, cause: string): Error {
  return Object.assign(new Error(`ordkit: ${file}:${line}: ${cause}`), { file, line });
}

/** Puts a system call's error in words, and keeps its `code`. `action` is such as "cannot read a.csv". */
export function systemError(action: string, cause: unknown): unknown {
  const { code, message, syscall } = Object(cause) as NodeJS.ErrnoException;
  if (syscall === undefined) return cause;
  const reason = /^\w+: ([^,]+)/.exec(message)?.[1] ?? code;
  return Object.assign(new Error(`ordkit: ${action}: ${reason}`, { cause }), { code });
}

/** A user's text for a message: quoted, short, on one line, and with nothing that a terminal would obey. */
export function quoted(text: string): string {
  const shown = text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
  return `'${printable(shown)}'`;
}

export function printable(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (character: string): string => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}
