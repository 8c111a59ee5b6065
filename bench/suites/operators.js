const { createRequire } = require('node:module');
const { race } = require('../support/timing');

const PEER = '@jetblack/operator-overloading';

const SCALARS = `function work() {
  let total = 0;
  for (let i = 0; i < 1e6; i++) total = (total + i * 0.5 - (i & 7)) * 0.999;
  return total;
}`;

const ARRAYS = `const values = new Float64Array(1000).map(Math.random);
function work(rounds = 1000) {
  let total = 0;
  for (let round = 0; round < rounds; round++) {
    for (let i = 1; i < values.length; i++) {
      if (values[i] > 0.001) total += values[i] * values[i - 1];
    }
  }
  return total;
}`;

/** `shortCalls` make V8 optimise the whole function. Long calls alone may leave any loop in a slower tier. */
function loop(name, source, shortCalls = 0) {
  function compiled(plugin) {
    const settings = { configFile: false, sourceType: 'script', plugins: plugin ? [require.resolve(plugin)] : [] };
    const { code } = require('@babel/core').transformSync(`'operator-overloading enabled';${source}`, settings);
    const work = new Function('require', `${code}; return work;`)(createRequire(require.resolve('../../package.json')));
    if (plugin !== PEER) for (let call = 0; call < shortCalls; call++) work(1);
    return work;
  }
  return {
    name,
    targets: { 'plain loop': 0.7, jetblack: 1 },
    measure: () =>
      race(() => {}, {
        ordkit: compiled('../../dist/babel'),
        'plain loop': compiled(),
        jetblack: compiled(PEER),
      }),
  };
}

module.exports = [
  loop('a numeric loop of 1M rounds', SCALARS),
  loop('the same over a Float64Array', ARRAYS),
  loop('the same, after many short calls', ARRAYS, 20_000),
];
