// Each kind of call, at every depth near the end of the stack: it gives the right result, or throws and changes nothing.
const assert = require('node:assert/strict');
const { describeBothBackends } = require('./support/backends');
const { runInProcess } = require('./support/process');
const { itInFull } = require('./support/scale');

/** Gives, for each kind of call, how many threw, how many ended, and how many went wrong. */
function callAtEveryDepth() {
  const { argsort, comparator, PriorityQueue, sort, sortBy } = require('ordkit');
  const numbers = (size) => Array.from({ length: size }, (_, i) => ((i * 7919) % 10007) - 5000.5);
  const rows = (size) => numbers(size).map((n) => ({ n, s: `s${n % 7}`, at: { time: new Date(n) } }));
  const up = (a, b) => a - b;
  const inPlace = (source, order) => ({ make: () => source.slice(), call: (data) => sort(data, order) });
  const copying = (source, call) => ({
    make: () => [],
    call: (out) => (out.result = call(source)),
    show: (out) => out.result ?? [],
  });
  const queued = (source, options, call) => ({
    make: () => PriorityQueue.from(source, options),
    call,
    show: (queue) => Array.from({ length: queue.size }, () => queue.pop()),
  });
  const [few, many] = [rows(30), rows(300)];
  const changed = { ...few[3], s: 'a' };
  const kinds = {
    doubles: inPlace(Float64Array.from(numbers(300))),
    'doubles by a function': inPlace(Float64Array.from(numbers(300)), up),
    'many doubles': { ...inPlace(Float64Array.from(numbers(140_000)), up), calls: 40, stride: 60 },
    integers: inPlace(Int32Array.from(numbers(300)), { descending: true }),
    numbers: inPlace(numbers(300)),
    'numbers by a function': inPlace(numbers(300), up),
    'a few records': inPlace(few, { by: 'n' }),
    records: inPlace(many, { by: ['s', 'n'] }),
    'records by a function': inPlace(many, (a, b) => a.s.localeCompare(b.s) || a.n - b.n),
    'records by a comparator': inPlace(many, comparator({ by: 'n' })),
    'dates at a path': copying(many, (source) => sortBy(source, 'at.time')),
    indexes: copying(many, (source) => argsort(source, { by: 's' })),
    'a push of a number': queued(numbers(30), {}, (queue) => queue.push(-1e4)),
    'a pop of a number': queued(numbers(30), {}, (queue) => queue.pop()),
    'a pop after a burst': queued(numbers(600), {}, (queue) => queue.pop()),
    'a push of a record': queued(few, { by: ['s', 'n'] }, (queue) => queue.push(many[99])),
    'a pop of a record': queued(few, { by: ['s', 'n'] }, (queue) => queue.pop()),
    'a removal': queued(few, { by: ['s', 'n'] }, (queue) => queue.remove(few[3])),
    'an update': queued(few, { by: ['s', 'n'], id: 'n' }, (queue) => queue.update(changed)),
  };

  const outcomes = {};
  for (const [name, { make, call, show = (data) => data, calls = 2000, stride = 1 }] of Object.entries(kinds)) {
    const done = make();
    call(done);
    const [before, after] = [show(make()), show(done)];
    const subjects = Array.from({ length: calls }, make);
    const threw = new Uint8Array(calls);
    let depth = 0;
    (function descend() {
      try {
        descend();
      } catch {
        // This is the deepest frame.
      }
      const place = depth++ / stride;
      if (place >= calls || place % 1 !== 0) return;
      try {
        call(subjects[place]);
      } catch {
        threw[place] = 1;
      }
    })();
    const isWrong = (subject, i) => {
      const [actual, expected] = [show(subject), threw[i] ? before : after];
      return actual.length !== expected.length || !actual.every((item, place) => item === expected[place]);
    };
    outcomes[name] = [threw.includes(1), threw.includes(0), subjects.filter(isWrong).length];
  }
  return outcomes;
}

describeBothBackends('at the end of the stack', (_, { environment }) => {
  (environment.ORDKIT_BACKEND === 'js' ? itInFull : it)('a call is right, or throws and changes nothing', () => {
    for (const [name, outcome] of Object.entries(runInProcess(callAtEveryDepth, { environment })))
      assert.deepEqual(outcome, [true, true, 0], name);
  });

  it('a first call does not settle on the wrong back end', () => {
    const kind = runInProcess(
      () => {
        const { backend } = require('ordkit');
        return (function descend() {
          try {
            return descend();
          } catch {
            return backend().kind;
          }
        })();
      },
      { environment: { ORDKIT_BACKEND: environment.ORDKIT_BACKEND.replace('native', '') } },
    );
    assert.equal(kind, environment.ORDKIT_BACKEND);
  });
});
