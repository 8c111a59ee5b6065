// Usage: node --expose-gc stall-of-call.js n options. Prints the longest stall of the process's nth async sort of 10M doubles.
const { setTimeout } = require('node:timers/promises');
const { patterned } = require('../../test/support/patterns');
const { random } = require('./data');
const { watchOnce } = require('./stall');
const { toSortedAsync } = require('./subject').ordkit;

async function stallOfCall(calls, options) {
  let stall;
  for (let call = 0; call < calls; call++) {
    const data = patterned(Float64Array, 1e7, 'random', random);
    // Making the data starts a garbage collection, which is no part of the call. The sweeper's threads end it.
    globalThis.gc();
    await setTimeout(50);
    ({ stall } = await watchOnce(() => toSortedAsync(data, options)));
  }
  return stall;
}

stallOfCall(Number(process.argv[2]), JSON.parse(process.argv[3])).then(console.log);
