// Each sample is a new process, which times its own require.
const { execFileSync } = require('node:child_process');
const { root } = require('../support/subject');
const { times } = require('../support/data');
const { median } = require('../support/timing');

function loading(name, statement, { untimed = '', maxMilliseconds } = {}) {
  const source = `${untimed}; const start = process.hrtime.bigint(); ${statement}; const end = process.hrtime.bigint();
    console.log(Number(end - start) / 1e6)`;
  const sample = () => Number(execFileSync(process.execPath, ['-e', source], { cwd: root }));
  return { name, targets: {}, maxMilliseconds, measure: () => ({ ordkit: { ms: median(times(31, sample)) } }) };
}

module.exports = [
  loading("require('ordkit') as a process's first package", "require('ordkit')", { maxMilliseconds: 10 }),
  // Node loads its own resolver for the first package that has an "exports" field, whichever that is.
  loading("require('ordkit') once it is resolved", "require('ordkit')", {
    untimed: "require.resolve('ordkit')",
    maxMilliseconds: 10,
  }),
  loading("require('ordkit') and a first small sort", "require('ordkit').sortBy([{ a: 2 }, { a: 1 }], 'a')", {
    maxMilliseconds: 8,
  }),
  loading('the addon, at the first sort', 'backend()', { untimed: "const { backend } = require('ordkit')" }),
];
