import { availableParallelism } from 'node:os';
import { posix } from 'node:path';
import { readSystemFile } from './system-file';

/** The CPUs that this process may use: its affinity, and its container's quota, which Node 20 does not count. */
export function usableCpus(): number {
  const quota = process.platform === 'linux' ? cgroupQuota('/proc/self/cgroup', '/sys/fs/cgroup') : Infinity;
  return Math.max(1, Math.min(availableParallelism(), Math.floor(quota)));
}

/** The tightest quota, in CPUs, of the process's control group and those above it. */
export function cgroupQuota(membershipFile: string, mount: string): number {
  let quota = Infinity;
  for (const line of readSystemFile(membershipFile).split('\n')) {
    const [, controllers, group] = /^\d+:([^:]*):(\/.*)$/.exec(line) ?? [];
    const version2 = controllers === '';
    if (!version2 && !controllers?.split(',').includes('cpu')) continue;
    for (let path = group; ; path = posix.dirname(path)) {
      const folder = posix.join(mount, version2 ? '' : 'cpu', path);
      const [time, period] = version2
        ? readSystemFile(`${folder}/cpu.max`).split(' ')
        : [readSystemFile(`${folder}/cpu.cfs_quota_us`), readSystemFile(`${folder}/cpu.cfs_period_us`)];
      const cpus = Number(time) / Number(period);
      if (cpus > 0) quota = Math.min(quota, cpus);
      if (path === '/') break;
    }
  }
  return quota;
}
