import { fchmodSync, fchownSync, fstatSync, type Stats } from 'node:fs';
import { getSystemErrorName } from 'node:util';
import { attributeAddon } from '../../kernel/attributes';
import { hasCode } from '../errors';

/** "You may not" and "this file system cannot", as opposed to a fault such as a full disk. */
const REFUSALS: readonly string[] = ['EPERM', 'EACCES', 'EINVAL', 'ENOTSUP', 'ENOSYS'];
/** Not looked up in PATH, which in a server may be anything. */
const CP: string = '/bin/cp';

let hasGnuCp: boolean = false;

/** Gives the open file the owner, group, access control list and mode of the old one. False if it may not have them. */
export async function copyPermissions(path: string, old: Stats, fd: number): Promise<boolean> {
  try {
    const { uid, gid } = fstatSync(fd);
    // In this order, the file is at no moment open to anyone who could not open the old one.
    if (uid !== old.uid || gid !== old.gid) fchownSync(fd, old.uid, old.gid);
    if (process.platform === 'linux' && !(await copyAttributes(path, fd))) return false;
    fchmodSync(fd, old.mode & 0o7777);
  } catch (error) {
    if (hasCode(error, REFUSALS)) return false;
    throw error;
  }
  // Some file systems agree to a change and do not make it.
  const { uid, gid, mode } = fstatSync(fd);
  return uid === old.uid && gid === old.gid && mode === old.mode;
}

async function copyAttributes(path: string, fd: number): Promise<boolean> {
  const errno = attributeAddon()?.copyAttributes(path, fd);
  if (errno === undefined) return copyWithCp(path, fd);
  if (errno === 0) return true;
  const code = getSystemErrorName(-errno);
  throw Object.assign(new Error(`${code}: its attributes could not be copied (${code})`), {
    code,
    syscall: 'setxattr',
  });
}

/** Only GNU's is known to leave the contents alone, and to remove a list that the new file inherited. */
async function copyWithCp(path: string, fd: number): Promise<boolean> {
  hasGnuCp ||= (await runCp(['--version'], 'ignore'))?.includes('GNU coreutils') === true;
  const args = ['--attributes-only', '--preserve=mode,xattr', '--', path, '/proc/self/fd/3'];
  return hasGnuCp && (await runCp(args, fd)) !== undefined;
}

/** Gives what it printed, or undefined if it failed in any way. */
async function runCp(args: string[], third: number | 'ignore'): Promise<string | undefined> {
  // Loaded only now, as it takes milliseconds.
  const { spawn } = await import('node:child_process');
  return new Promise((resolve: (printed: string | undefined) => void): void => {
    let printed = '';
    const child = spawn(CP, args, { stdio: ['ignore', 'pipe', 'ignore', third], env: {} });
    child.on('error', (): void => resolve(undefined));
    child.on('close', (status: number | null): void => resolve(status === 0 ? printed : undefined));
    child.stdout?.on('data', (chunk: Buffer): void => void (printed += chunk));
  }).catch((): undefined => undefined);
}
