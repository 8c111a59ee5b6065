const assert = require('node:assert/strict');
const { inspect } = require('node:util');
const { bytesOf } = require('./oracle');

/** The same class, and the same bits or the very same items. It reports one index, as a diff of millions is slow. */
function assertSame(actual, expected, label = '') {
  assert.equal(actual.constructor.name, expected.constructor.name, label);
  assert.equal(actual.length, expected.length, `${label}: length`);
  if (!Array.isArray(actual) && bytesOf(actual).equals(bytesOf(expected))) return;
  const index = expected.findIndex((item, i) => !Object.is(item, actual[i]));
  if (index >= 0) assert.fail(`${label}: ${inspect(actual[index])} at ${index}, not ${inspect(expected[index])}`);
  assert.ok(Array.isArray(actual), `${label}: the bits of a NaN differ`);
}

const assertIndexes = (actual, expected, label) => assertSame(actual, Uint32Array.from(expected), label);

module.exports = { assertIndexes, assertSame };
