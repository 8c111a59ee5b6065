// What names lead to. Nothing here joins or resolves a path as text, which is wrong for `linkToFolder/..`.
import { type BigIntStats, fstatSync, lstatSync, readlinkSync, realpathSync, statfsSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const WINDOWS_NULL_DEVICE = '\\\\.\\nul';
const PROC_FILE_SYSTEM = 0x9fa0;
/** Linux's own limit. A loop fails `stat` first, unless it is made in between. */
const MAX_LINKS = 40;

export function pathOf(value: unknown): string | undefined {
  // Node.js would spell it as a long path, which names an ordinary file.
  if (process.platform === 'win32' && typeof value === 'string' && /^nul:?$/i.test(value)) return WINDOWS_NULL_DEVICE;
  return typeof value === 'string' ? value : value instanceof URL ? fileURLToPath(value) : undefined;
}

/** A path for a temporary file. It need not be secret, since the file is opened only if it is new. */
export function temporaryPath(folder: string): string {
  return within(pinned(folder), `.ordkit-${process.pid}-${Math.random().toString(36).slice(2)}`);
}

/** The same for every name, descriptor and stream of one regular file. Anything else has none. */
export function identityOf(file: unknown): string | undefined {
  const { fd, path } = Object(file) as { fd?: unknown; path?: unknown };
  const stats = lookUp(typeof file === 'number' ? file : (pathOf(file) ?? fd ?? path));
  return stats?.isFile() ? identify(stats) : undefined;
}

/**
 * The entry in a folder that a path ends at, which need not exist yet. Undefined where there is none to rename onto,
 * as for `/dev/stdout`: that is a descriptor, whose file may have no name and belongs to whoever opened it.
 */
export function entryOf(path: string): string | undefined {
  for (let links = 0; links <= MAX_LINKS && path !== '' && !path.endsWith(sep); links++) {
    const folder = pinned(dirname(path));
    if (holdsDescriptors(folder)) return undefined;
    path = within(folder, basename(path));
    if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
    const bytes = readlinkSync(path, 'buffer');
    const target = bytes.toString();
    // Bytes that are not UTF-8 would name another file once they were text.
    if (!bytes.equals(Buffer.from(target))) return undefined;
    path = isAbsolute(target) ? target : within(folder, target);
  }
  return undefined;
}

function within(folder: string, name: string): string {
  return folder === '' || folder.endsWith(sep) ? folder + name : folder + sep + name;
}

/** A name for the folder that outlasts `chdir`. Under `/proc/PID/root` the real path can be another folder's. */
function pinned(folder: string): string {
  try {
    const real = realpathSync.native(folder);
    const [named, found] = [lookUp(folder), lookUp(real)];
    return named && found && identify(named) === identify(found) ? real : folder;
  } catch {
    return folder;
  }
}

function holdsDescriptors(folder: string): boolean {
  return process.platform === 'linux' ? statfsSync(folder).type === PROC_FILE_SYSTEM : folder === '/dev/fd';
}

/** With bigints, as inode numbers can pass 2 ** 53. */
function lookUp(file: unknown): BigIntStats | undefined {
  if (file === undefined) return undefined;
  try {
    const options = { bigint: true } as const;
    return typeof file === 'number' ? fstatSync(file, options) : statSync(file as string, options);
  } catch {
    // Reading or writing it will say what is wrong.
    return undefined;
  }
}

function identify({ dev, ino }: BigIntStats): string {
  return `${dev}:${ino}`;
}

export type Packing = 'gzip' | 'zstd';

/** The compression that a name promises. */
export function packingOf(name: string): Packing | undefined {
  return /\.gz$/i.test(name) ? 'gzip' : /\.zst$/i.test(name) ? 'zstd' : undefined;
}

export function unpackedName(name: string): string {
  return packingOf(name) ? name.slice(0, name.lastIndexOf('.')) : name;
}
