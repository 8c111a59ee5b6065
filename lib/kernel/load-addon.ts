import { join } from 'node:path';
import bindings from 'bindings';
import type { Addon } from './native-kernel';

export { usableCpus } from './cpus';

/** Throws an Error that says why the addon did not load and what to do. */
export function loadAddon(): Addon {
  const root = join(__dirname, '..');
  try {
    return bindings({ bindings: 'ordkit.node', module_root: root } as never) as Addon;
  } catch (cause) {
    const detail = (cause as Error).message.split('\n')[0].replace(/ Tried:$/, '');
    throw new Error(`the native addon did not load (${detail}); build it with "npm run build" in ${root}`, { cause });
  }
}
