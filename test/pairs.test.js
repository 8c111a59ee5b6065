const assert = require('node:assert/strict');
const { runInNewContext } = require('node:vm');
const fc = require('fast-check');
const ordkit = require('ordkit');
const { anyCase, bigint, date, kind, number, string } = require('./support/arbitraries');
const { oracleComparator } = require('./support/oracle');

const { comparator, compare, compareDate, compareTotal, eq, gt, gte, lt, lte } = ordkit;
const fromBits = (bits) => new Float64Array(BigUint64Array.of(bits).buffer)[0];
const nest = (levels) => (levels === 0 ? 1 : [nest(levels - 1)]);

describe('comparing pairs', () => {
  const KINDS = { compareNumber: number, compareString: string, compareBigInt: bigint, compareDate: date };
  for (const [name, value] of Object.entries(KINDS)) {
    it(`${name} gives exactly -1, 0 or 1`, () => {
      fc.assert(fc.property(value, value, (a, b) => assert.equal(ordkit[name](a, b), oracleComparator()(a, b))));
    });

    it(`${name} refuses another kind`, () => {
      const [right] = fc.sample(value, 1);
      assert.throws(() => ordkit[name](right, null), { name: 'TypeError', message: /second argument .* got null/ });
      assert.throws(() => ordkit[name](true, right), { name: 'TypeError', message: /first argument .* got true/ });
    });
  }

  it('compareTotal is IEEE 754 totalOrder', () => {
    const inOrder = [0xfff8000000000002n, 0xfff8000000000001n, 0xfff0n << 48n, 0x8000000000000001n, 1n << 63n, 0n, 1n];
    inOrder.push(0x7ff0n << 48n, 0x7ff8n << 48n, 0x7ff8000080000000n);
    for (const [i, a] of inOrder.entries()) {
      for (const [j, b] of inOrder.entries()) assert.equal(compareTotal(fromBits(a), fromBits(b)), Math.sign(i - j));
    }
  });

  it('takes a Date of another realm, and no imitation', () => {
    assert.equal(compareDate(runInNewContext('new Date(5)'), new Date(6)), -1);
    assert.throws(() => compareDate({ getTime: () => 1 }, new Date()), TypeError);
  });

  it('compare orders any one kind', () => {
    const pair = kind.chain((value) => fc.tuple(value, value));
    fc.assert(fc.property(pair, ([a, b]) => assert.equal(compare(a, b), oracleComparator()(a, b))));
    assert.throws(() => compare(1, '1'), { name: 'TypeError', message: /a number and a string/ });
    assert.throws(() => compare({}, {}), { name: 'TypeError', message: /no order/ });
  });

  it('comparator has the order of the bulk calls', () => {
    fc.assert(
      fc.property(anyCase, ({ items, options }) => {
        const [actual, expected] = [comparator(options), oracleComparator(options)];
        items.slice(1).forEach((item, i) => assert.equal(actual(items[i], item), expected(items[i], item)));
      }),
    );
  });
});

describe('strict relations', () => {
  const all = (a, b) => [lt, lte, gt, gte, eq].map((relation) => relation(a, b));

  it('answer as the operators do within one kind', () => {
    const pair = fc.constantFrom(number, string, bigint, fc.boolean()).chain((value) => fc.tuple(value, value));
    fc.assert(fc.property(pair, ([a, b]) => assert.deepEqual(all(a, b), [a < b, a <= b, a > b, a >= b, a === b])));
    assert.deepEqual(all(new Date(1), new Date(1)), [false, true, false, true, true]);
    assert.deepEqual(all(Buffer.of(1), Uint8Array.of(1, 0)), [true, true, false, false, false]);
  });

  it('give undefined across kinds and for kinds with no order', () => {
    for (const [a, b] of [
      [1, '2'],
      [1, 2n],
      [null, 0],
      [{}, {}],
      [[1], ['1']],
      [Symbol.iterator, Symbol.iterator],
    ]) {
      assert.deepEqual(all(a, b), Array(5).fill(undefined));
    }
  });

  it('let the first unequal pair of two tuples decide', () => {
    assert.equal(gt([1, 10], [1, 9]), true);
    assert.equal(lt([-0, 1, 'a'], [0, 2, 5]), true);
    assert.equal(lt([1], [1, 0]), true);
    assert.deepEqual(all([NaN, 1], [NaN, 2]), Array(5).fill(false));
  });

  it('refuse tuples nested past 64 levels', () => {
    assert.equal(eq(nest(64), nest(64)), true);
    assert.equal(compare(nest(64), nest(64)), 0);
    for (const call of [eq, compare])
      assert.throws(() => call(nest(65), nest(65)), { name: 'RangeError', message: /64 levels/ });
  });
});
