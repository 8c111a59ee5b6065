// Workers and processes that end at the worst moment. Each case must leave its process alive and well.
const assert = require('node:assert/strict');
const { measuresMemory, runInProcess } = require('./support/process');
const { cases, fullOr, itInFull } = require('./support/scale');

describe('workers and exit', () => {
  it('survives workers terminated in the middle of a sort', () => {
    const rounds = cases(100);
    const terminate = async (rounds) => {
      const { once } = require('node:events');
      const { Worker } = require('node:worker_threads');
      const source = `const { parentPort, workerData: round } = require('node:worker_threads');
        const ordkit = require('ordkit');
        const data = new Float64Array(400000).map(Math.random);
        const loop = async () => { for (;;) await ordkit[['toSortedAsync', 'argsortAsync', 'toSorted'][round % 3]](data); };
        parentPort.postMessage(ordkit.backend().kind);
        loop();
        loop();`;
      let count = 0;
      for (let round = 0; round < rounds; round++) {
        const worker = new Worker(source, { eval: true, workerData: round });
        const [kind] = await once(worker, 'message');
        await new Promise((resolve) => setTimeout(resolve, round % 8));
        if ((await worker.terminate()) === 1 && kind === 'native') count++;
      }
      return count;
    };
    assert.equal(runInProcess(terminate, { argument: rounds }), rounds);
  });

  it('sorts in several workers at once', () => {
    const results = runInProcess(() => {
      const { once } = require('node:events');
      const { Worker } = require('node:worker_threads');
      const source = `const { backend, toSorted, toSortedAsync } = require('ordkit');
        const data = new Float64Array(500000).map(Math.random);
        const right = (result) => Buffer.from(result.buffer).equals(Buffer.from(data.toSorted().buffer));
        Promise.all([toSortedAsync(data), toSorted(data)]).then((all) =>
          require('node:worker_threads').parentPort.postMessage(all.every(right) && backend().kind));`;
      return Promise.all(Array.from({ length: 4 }, () => once(new Worker(source, { eval: true }), 'message')));
    });
    assert.deepEqual(results.flat(), Array(4).fill('native'));
  });

  it('exits cleanly with work pending', () => {
    for (const argument of fullOr([0, 1, 5, 15], [1, 15])) {
      const exit = (delay) => {
        const { argsortAsync, toSortedAsync } = require('ordkit');
        const data = new Float64Array(3e6).map(Math.random);
        for (let i = 0; i < 4; i++) [toSortedAsync, argsortAsync][i % 2](data);
        setTimeout(() => process.exit(0), delay);
        return 'started';
      };
      assert.equal(runInProcess(exit, { argument }), 'started');
    }
  });

  itInFull('lets a file be read while sorts queue for the pool', () => {
    const finishedBefore = runInProcess(async () => {
      const { toSortedAsync } = require('ordkit');
      const data = new Float64Array(1e6).map(Math.random);
      let finished = 0;
      const sorts = Array.from({ length: 60 }, () => toSortedAsync(data).then(() => finished++));
      await sorts[0];
      await require('node:fs/promises').stat('.');
      return finished;
    });
    assert.ok(finishedBefore < 30, `${finishedBefore} sorts came first`);
  });

  if (!measuresMemory) return;

  itInFull('keeps memory flat over ten thousand calls', () => {
    const growth = runInProcess(
      async () => {
        const { argsortAsync, toSortedAsync } = require('ordkit');
        const data = new Float64Array(5000).map(Math.random);
        const { signal } = new AbortController();
        async function usedAfter(calls) {
          for (let i = 0; i < calls; i++) {
            await [toSortedAsync, argsortAsync][i % 2](data, { signal });
            // Left to itself, V8 lets some 50 MB of dead results pile up, and the allocator keeps their pages.
            if (i % 200 === 0) globalThis.gc();
          }
          for (let i = 0; i < 3; i++) await new Promise((resolve) => setTimeout(resolve, 20, globalThis.gc()));
          return process.memoryUsage();
        }
        const [before, after] = [await usedAfter(3000), await usedAfter(10_000)];
        return Object.fromEntries(Object.keys(after).map((name) => [name, (after[name] - before[name]) / 2 ** 20]));
      },
      { flags: ['--expose-gc'] },
    );
    assert.ok(growth.heapUsed < 1 && growth.arrayBuffers < 1 && growth.rss < 50, JSON.stringify(growth));
  });
});
