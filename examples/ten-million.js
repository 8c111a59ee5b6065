// Sorts ten million doubles with ordkit and with the built-in sort, and checks that the results are the same.
const { backend, sort } = require('ordkit');

const ours = new Float64Array(10_000_000).map(() => (Math.random() - 0.5) * 1e9);
const theirs = ours.slice();

function time(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

console.log('Sorting 10,000,000 doubles on', backend());
const ourTime = time(() => sort(ours));
const theirTime = time(() => theirs.sort());
if (!Buffer.from(ours.buffer).equals(Buffer.from(theirs.buffer))) throw new Error('The two results differ');

console.log(`ordkit    ${ourTime.toFixed(0).padStart(5)} ms`);
console.log(`built-in  ${theirTime.toFixed(0).padStart(5)} ms`);
console.log(`The same result, ${(theirTime / ourTime).toFixed(1)} times as fast.`);
