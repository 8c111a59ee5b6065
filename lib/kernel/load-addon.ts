import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import bindings from 'bindings';
import type { Addon } from './addon';
import { readSystemFile } from './system-file';

export { usableCpus } from './cpus';

/** The folder under prebuilds/ for this process, such as linux-x64 or linux-arm64-musl. */
export function platformName(): string {
  const musl = process.platform === 'linux' && readSystemFile('/proc/self/maps').includes('/ld-musl-');
  return `${process.platform}-${process.arch}${musl ? '-musl' : ''}`;
}

/** Throws an Error that says why the addon did not load and what to do. */
export function loadAddon(): Addon {
  const root = join(__dirname, '..');
  const platform = platformName();
  const place = ['module_root', 'prebuilds', platform, 'bindings'];
  try {
    return bindings({ bindings: 'ordkit.node', module_root: root, try: [place] } as never) as Addon;
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code === 'ERR_DLOPEN_DISABLED') {
      throw new Error(
        'addons are turned off in this process; leave out --no-addons, or under the permission model pass --allow-addons',
        { cause },
      );
    }
    if (basename(__filename) !== 'load-addon.js') {
      throw new Error('ordkit is bundled, away from its native addon; mark "ordkit" as external', { cause });
    }
    const problem = existsSync(join(root, 'prebuilds', platform, 'ordkit.node'))
      ? `the native addon did not load (${(cause as Error).message.split('\n')[0]})`
      : `there is no prebuilt addon for ${platform}`;
    throw new Error(`${problem}; build one with "npm run build:native" in ${root}`, { cause });
  }
}
