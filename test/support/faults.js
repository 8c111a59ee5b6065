// Stands between the package and node:fs, to count its I/O steps, spoil one, and watch its descriptors.
const fs = require('node:fs');

const ASYNC = ['open', 'read', 'write', 'fsync', 'ftruncate'];
const SYNC = ['open', 'close', 'rename', 'unlink', 'fchmod', 'stat', 'lstat', 'fstat', 'statfs', 'access'];

function systemError(code, syscall) {
  return Object.assign(new Error(`${code}: injected fault, ${syscall}`), { code, syscall });
}

/**
 * Runs `work` with `decide(name, args)` asked before each step. It may answer `{ code }` to fail the step,
 * `{ shorten }` to change a length, or `{ hold }` with a promise that the step waits for, as in a busy pool.
 * Gives the outcome, the descriptors that were open when it settled, and any misuse of one.
 */
async function withFaults(decide, work) {
  const real = { ...fs };
  const open = new Set();
  const running = new Set();
  const misuse = [];
  for (const name of ASYNC) {
    fs[name] = (...args) => {
      const callback = args.pop();
      const { code, shorten, hold } = decide(name, args) ?? {};
      if (shorten && (name === 'read' || name === 'write')) args[3] = shorten(args[3]);
      const step = { fd: args[0] };
      step.done = new Promise((resolve) => {
        const done = (error, result) => {
          running.delete(step);
          if (name === 'open' && !error) open.add(result);
          callback(error, result);
          resolve();
        };
        const start = () => (code ? setImmediate(done, systemError(code, name)) : real[name](...args, done));
        if (hold) hold.then(start);
        else start();
      });
      running.add(step);
    };
  }
  for (const name of SYNC) {
    fs[`${name}Sync`] = (...args) => {
      const { code } = decide(name, args) ?? {};
      if (name === 'close') {
        if ([...running].some(({ fd }) => fd === args[0])) misuse.push('closed under an operation');
        if (!open.delete(args[0])) misuse.push('closed what it did not have open');
        // A close that fails has closed all the same.
        if (code) real.closeSync(args[0]);
      }
      if (code) throw systemError(code, name);
      const result = real[`${name}Sync`](...args);
      if (name === 'open') open.add(result);
      return result;
    };
  }
  try {
    const [outcome] = await Promise.allSettled([work()]);
    const openWhenSettled = [...open];
    await Promise.all([...running].map(({ done }) => done));
    await new Promise(setImmediate);
    return { ...outcome, openWhenSettled, openAtLast: [...open], misuse };
  } finally {
    for (const name of [...ASYNC, ...SYNC.map((name) => `${name}Sync`)]) fs[name] = real[name];
  }
}

module.exports = { withFaults };
