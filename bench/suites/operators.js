const { createRequire } = require('node:module');
const { race } = require('../support/timing');

const SCALARS = `function work() {
  let total = 0;
  for (let i = 0; i < 1e6; i++) total = (total + i * 0.5 - (i & 7)) * 0.999;
  return total;
}`;

const ARRAYS = `const values = new Float64Array(1000).map(Math.random);
function work() {
  let total = 0;
  for (let round = 0; round < 1000; round++) {
    for (let i = 1; i < values.length; i++) {
      if (values[i] > 0.001) total += values[i] * values[i - 1];
    }
  }
  return total;
}`;

function loop(name, source) {
  function compiled(plugin) {
    const settings = { configFile: false, sourceType: 'script', plugins: plugin ? [require.resolve(plugin)] : [] };
    const { code } = require('@babel/core').transformSync(`'operator-overloading enabled';${source}`, settings);
    return new Function('require', `${code}; return work;`)(createRequire(require.resolve('../../package.json')));
  }
  return {
    name,
    targets: { 'plain loop': 0.67, jetblack: 1 },
    measure: () =>
      race(() => {}, {
        ordkit: compiled('../../dist/babel'),
        'plain loop': compiled(),
        jetblack: compiled('@jetblack/operator-overloading'),
      }),
  };
}

module.exports = [loop('a numeric loop of 1M rounds', SCALARS), loop('the same over a Float64Array', ARRAYS)];
