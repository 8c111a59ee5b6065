const assert = require('node:assert/strict');
const { comparator, PriorityQueue, SortedList } = require('ordkit');
const { assertSame } = require('./support/assert');
const { checkList, checkQueue } = require('./support/invariants');
const { runInProcess } = require('./support/process');
const { createRandom } = require('./support/random');

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

const KINDS = [
  { Class: SortedList, add: 'add', check: checkList },
  { Class: PriorityQueue, add: 'push', check: checkQueue },
];
const ORDERS = {
  'a number': { by: 'n' },
  'two numbers': { by: [{ key: 'few', descending: true }, 'n'] },
  'a string and a number that may be null': { by: ['text', 'maybe'] },
  'three keys': { by: ['maybe', 'few', 'n'] },
  'a compare that throws at times': { compare: (a, b) => a.n - b.n },
};

for (const { Class, add, check } of KINDS) {
  describe(`${Class.name} beside a plain array`, () => {
    for (const [name, order] of Object.entries(ORDERS)) {
      for (const id of [undefined, 'id']) {
        it(`grows and shrinks by ${name}${id ? ', with ids' : ''}`, () => {
          const random = createRandom();
          const fields = () => ({
            n: random.below(200),
            few: random.below(3),
            text: random.pick(['a', 'ab', 'a long prefix 1', 'a long prefix 2']),
            maybe: random.below(20) === 0 ? null : random.below(9),
          });
          let serial = 0;
          let allowed = Infinity;
          const create = () => ({ id: serial++, ...fields() });
          const compare = order.compare && ((a, b) => (allowed-- > 0 ? order.compare(a, b) : assert.fail('mine')));
          const inOrder = comparator(order);
          const added = times(900, create);
          if (!id) added.push(...times(30, () => random.pick(added)));
          const subject = Class.from(added, { ...order, compare, id });

          function act(command) {
            const old = command === 'add' || added.length === 0 ? create() : random.pick(added);
            const place = added.indexOf(old);
            if (command === 'add' || (command === 'repeat' && !id)) {
              assert.equal(subject[add](old), added.length + 1);
              added.push(old);
            } else if (command === 'update' && id) {
              const item = { ...old, ...fields() };
              assert.equal(subject.update(item), place >= 0);
              if (place >= 0) added[place] = item;
            } else if (command === 'update') {
              const before = { ...old };
              try {
                assert.equal(subject.update(Object.assign(old, fields())), place >= 0);
              } catch (error) {
                Object.assign(old, before);
                throw error;
              }
            } else if (command === 'repeat' && subject.pop && place >= 0) {
              const first = added.reduce((a, b) => (inOrder(b, a) < 0 ? b : a));
              assert.equal(subject.pop(), first);
              added.splice(added.indexOf(first), 1);
            } else {
              assert.equal(subject.remove(id ? { id: old.id } : old), place >= 0);
              if (place >= 0) added.splice(place, 1);
            }
            if (id)
              assert.equal(
                subject.get(old.id),
                added.find((item) => item.id === old.id),
              );
          }

          for (let step = 0; step < 3200; step++) {
            const commands = step < 800 ? ['add', 'add', 'add', 'repeat'] : ['remove', 'remove', 'remove'];
            allowed = random.below(8) === 0 ? random.below(25) : Infinity;
            try {
              act(random.pick([...commands, 'update']));
            } catch (error) {
              if (error.message !== 'mine') throw error;
            }
            allowed = Infinity;
            if (step % 160 > 0 && step !== 7) continue;
            check(subject);
            const model = added.toSorted(inOrder);
            assertSame([...subject], model);
            const item = model[random.below(model.length)];
            if (subject.indexOf && item) assert.equal(subject.indexOf(item), model.indexOf(item));
          }
        });
      }
    }
  });

  describe(`option 'id' of ${Class.name}`, () => {
    it('is a name, a path or a function', () => {
      const items = times(3, (n) => ({ n, name: `x${n}`, user: { name: `x${n}` } }));
      for (const id of ['name', 'user.name', (item) => item.name]) {
        const subject = Class.from(items, { by: 'n', id });
        const changed = { ...items[0], n: 9 };
        assert.deepEqual([subject.update(changed), subject.get('x9')], [true, undefined]);
        assertSame([subject.get('x0'), ...subject], [changed, items[1], items[2], changed]);
      }
      assert.throws(() => new Class({ id: ['a', 'b'] }), /option 'id' must be a property name or a function/);
      assert.throws(() => new Class().get(1), /get needs option 'id'/);
    });

    it('refuses an Array, which no other would match', () => {
      assert.throws(() => Class.from([{ a: 1, b: 2 }], { by: 'a', id: ({ a, b }) => [a, b] }), /gives an Array/);
    });

    it('matches as in a Map', () => {
      const ids = [1, '1', 1n, NaN, 0, '', false, {}, 'x'.repeat(20_000)];
      const items = ids.map((id) => ({ id, n: 0 }));
      const subject = Class.from(items, { by: 'n', id: 'id' });
      assertSame(ids.map(subject.get, subject), items);
      assertSame([subject.get(-0), subject.get({}), subject.get(undefined)], [items[4], undefined, undefined]);
    });

    it('refuses an id that is missing or is there, and changes nothing', () => {
      const options = { by: 'n', id: 'id' };
      const first = { id: 'a', n: null };
      const subject = Class.from([first], options);
      const repeated = { name: 'RangeError', message: /at index 1 .* an id that is there already: .a./ };
      const missing = { name: 'TypeError', message: /option 'id' gives null for the item at index 1/ };
      for (const [item, error] of [
        [{ id: 'a', n: 'text' }, repeated],
        [{ id: null, n: 'text' }, missing],
      ]) {
        assert.throws(() => subject[add](item), error);
        assert.throws(() => Class.from([{ ...first, n: 'first' }, item], options), error);
      }
      assert.throws(() => subject.remove('a'), /gives undefined for .a., where an item is expected/);
      assert.equal(subject[add]({ id: 'b', n: 1 }), 2);
      check(subject);
    });

    it('keeps an item under the id that it came with', () => {
      const item = { id: 'old', n: 1 };
      const subject = Class.from([item], { by: 'n', id: 'id' });
      item.id = 'new';
      assertSame([subject.get('old'), subject.get('new'), subject.update(item)], [item, undefined, false]);
      assert.deepEqual([subject.remove(item), subject.remove({ id: 'old' }), subject.size], [false, true, 0]);
    });

    it('keeps the old item where an update throws', () => {
      const item = { id: 1, n: 1 };
      const subject = Class.from([item], { by: 'n', id: 'id' });
      assert.throws(() => subject.update({ id: 1, n: 'text' }), /key 'n'/);
      assertSame([subject.get(1), ...subject], [item, item]);
    });
  });
}

describe('a queue that sorts itself as it is drained', () => {
  it('keeps zeros of both signs in the order pushed, among bare numbers', () => {
    for (const descending of [false, true]) {
      for (const zeros of [[0], [0, -0, -0]]) {
        const numbers = Array.from({ length: 3000 }, (_, i) =>
          i % 5 ? ((i * 7919) % 61) - 30.5 : zeros[i % zeros.length],
        );
        const queue = PriorityQueue.from(numbers, { descending });
        const first = queue.pop();
        queue.push(-0);
        const expected = [...numbers, -0].sort((a, b) => (descending ? b - a : a - b));
        assert.deepEqual([first, ...numbers.map(() => queue.pop())], expected);
      }
    }
  });

  it('keeps its order through later pushes, updates and removals', () => {
    const random = createRandom();
    for (const options of [{ descending: true }, { by: [(n) => n % 3, (n) => n % 50] }]) {
      const inOrder = comparator(options);
      const queue = new PriorityQueue(options);
      let model = [];
      for (const [pushes, pops] of [
        [6000, 2500],
        [300, 400],
        [9000, 10],
        [5, 12_394],
      ]) {
        for (const item of times(pushes, () => random.below(1e4))) assert.equal(queue.push(item), model.push(item));
        if (pops === 10) {
          assert.deepEqual([queue.update(model[9]), queue.remove(model[0])], [true, true]);
          model.shift();
        }
        model = model.toSorted(inOrder);
        for (const item of model.splice(0, pops)) assert.equal(queue.pop(), item);
        if (pops === 2500) assert.equal(queue.plain.heap.size, 0);
        checkQueue(queue);
      }
      assert.equal(queue.size, 0);
    }
  });
});

describe('a long-lived PriorityQueue of numbers', () => {
  it('reads each key once, and keeps its order, as its order becomes hot and other values come', () => {
    const random = createRandom();
    for (const descending of [false, true]) {
      let reads = 0;
      const queue = new PriorityQueue({ by: ['level', { key: (item) => (reads++, item.due), descending }] });
      const isNull = (item) => item.due === null;
      const compare = (a, b) =>
        a.level - b.level || isNull(a) - isNull(b) || (descending ? b.due - a.due : a.due - b.due);
      const model = [];
      for (let i = 0; i < 25_000; i++) {
        const item = { level: random.below(3), due: i > 24_000 && i % 9 === 0 ? null : random.below(20) };
        queue.push(item);
        model.splice(model.findLastIndex((other) => compare(other, item) <= 0) + 1, 0, item);
        if (random.below(60) < model.length) assert.equal(queue.pop(), model.shift());
        if (i % 500 === 0) checkQueue(queue);
      }
      assert.equal(reads, 25_000);
      assertSame([...queue], model);
    }
  });
});

describe('a SortedList that is being indexed', () => {
  it('finds the earliest copy of an item, wherever the others are', () => {
    for (const search of [0, 5, 40]) {
      const items = times(4000, (n) => ({ n }));
      const list = SortedList.from(items, { by: 'n' });
      for (let i = 0; i < search; i++) assert.ok(list.has(items[i]));
      const twice = Object.assign(items[3900], { n: 0.5 });
      list.add(twice);
      assert.deepEqual([list.indexOf(twice), list.remove(twice), list.indexOf(twice)], [3901, true, 1]);
      checkList(list);
    }
  });

  it('moves the copies of one item among those of another', () => {
    const items = times(4000, (n) => ({ n }));
    const list = SortedList.from([...items, items[3900]], { by: 'n' });
    assert.ok(list.has(items[0]));
    list.add(items[0]);
    list.update(Object.assign(items[0], { n: 3900.5 }));
    checkList(list);
    assert.deepEqual(
      times(3, () => list.remove(items[0])),
      [true, true, false],
    );
  });

  it('goes on with an iteration after an update whose key is refused', () => {
    const list = SortedList.from([{ n: 1 }, { n: 2 }], { by: 'n' });
    for (const item of list) assert.throws(() => list.update(Object.assign(item, { n: 'text' })), /key 'n'/);
  });

  it('refuses get from compare, as the item being moved has no place', () => {
    const compare = (a, b) => a - b || list.get(1).n;
    const list = SortedList.from(
      times(2, (n) => ({ n, id: n })),
      { by: 'n', id: 'id', compare },
    );
    assert.throws(() => list.update({ id: 1, n: 0 }), /cannot call get on the list/);
  });
});

describe('a deep SortedList', () => {
  it('splits and drops its branches as it grows and shrinks', () => {
    const random = createRandom();
    for (const keyOf of [(i) => i, (i) => -i, () => 0, random]) {
      const items = times(14_000, (i) => ({ n: keyOf(i) }));
      const list = new SortedList({ by: 'n' });
      for (const item of items) list.add(item);
      assert.equal(list.tree.height, 2);
      while (items.length > 0) {
        checkList(list);
        const model = items.toSorted((a, b) => a.n - b.n);
        assertSame([...list.range({ reverse: true })], model.toReversed());
        assert.equal(list.indexOf(model[777]), 777);
        for (const item of items.splice(0, 6500)) assert.ok(list.remove(item));
      }
      checkList(list);
    }
  });
});

describe('at the end of the stack', () => {
  it('a change to a list or a queue is whole, or throws and changes nothing', () => {
    const outcomes = runInProcess(() => {
      const { PriorityQueue, SortedList } = require('ordkit');
      const items = Array.from({ length: 40 }, (_, id) => ({ id, n: (id * 7) % 41 }));
      const calls = [
        (subject) => (subject.add ?? subject.push).call(subject, { id: 99, n: 3 }),
        (subject) => subject.remove(items[3]),
        (subject) => (subject.pop ? subject.pop() : subject.remove(items[6])),
        (subject) => subject.update(subject.index.selector ? { id: 3, n: -1 } : items[3]),
      ];
      const show = (subject) => JSON.stringify([[...subject], items.map((item) => subject.remove(item))]);
      return [SortedList, PriorityQueue].flatMap((Class) =>
        [undefined, 'id'].flatMap((id) =>
          calls.map((call) => {
            const make = () => {
              items[3].n = 21;
              const subject = Class.from(items, { by: 'n', id });
              for (const item of items.slice(0, 2)) subject.remove(item);
              items[3].n = -1;
              return subject;
            };
            const done = make();
            call(done);
            const [before, after] = [make(), done].map(show);
            const subjects = Array.from({ length: 150 }, make);
            const threw = new Uint8Array(subjects.length);
            let depth = 0;
            (function descend() {
              try {
                descend();
              } catch {
                // This is the deepest frame.
              }
              // Every depth near the end, and then a few with room to compile a function.
              const place = depth++ < 100 ? depth - 1 : 99 + (depth - 100) / 40;
              if (place >= subjects.length || place % 1 !== 0) return;
              try {
                call(subjects[place]);
              } catch {
                threw[place] = 1;
              }
            })();
            const wrong = subjects.filter((subject, i) => show(subject) !== (threw[i] ? before : after));
            return [threw.includes(1), threw.includes(0), wrong.length];
          }),
        ),
      );
    });
    assert.deepEqual(
      outcomes,
      times(16, () => [true, true, 0]),
    );
  });
});
