const assert = require('node:assert/strict');
const { runInNewContext } = require('node:vm');
const fc = require('fast-check');
const { assertIndexes, assertSame } = require('./support/assert');
const { describeBothBackends, describeEveryBackend } = require('./support/backends');
const { bytesOf, oracleIndexes, oracleSorted, pick } = require('./support/oracle');
const { NUMBER_ORDERS, PATTERNS, TYPED_ARRAYS, awkwardBits, patterned } = require('./support/patterns');
const { createRandom } = require('./support/random');
const { fullOr, itInFull, someOf } = require('./support/scale');

const WORD_ARRAYS = [Float64Array, Float32Array, Uint32Array, BigInt64Array];
const GUARD = 192;

/** Runs `work` on a copy of the array that lies at an odd place between guard zones, and checks the zones. */
function guarded(array, work) {
  const offset = GUARD + (array.length % 7) * array.BYTES_PER_ELEMENT;
  const bytes = new Uint8Array(offset + array.byteLength + GUARD).fill(0xa5);
  bytes.set(bytesOf(array), offset);
  const view = new array.constructor(bytes.buffer, offset, array.length);
  work(view);
  const guards = [...bytes.subarray(0, offset), ...bytes.subarray(-GUARD)];
  assert.ok(
    guards.every((byte) => byte === 0xa5),
    'wrote outside the view',
  );
  return view;
}

/** For arrays too long for the oracle: `order` must lead to `sorted`, with ties by index. */
function assertStableOrder(order, array, sorted, label) {
  const wrong = order.findIndex(
    (index, i) => !Object.is(array[index], sorted[i]) || (Object.is(sorted[i - 1], sorted[i]) && order[i - 1] >= index),
  );
  assert.equal(wrong, -1, label);
  assert.equal(order.length, array.length);
}

describeEveryBackend('typed arrays', ({ argsort, sort, toSorted }) => {
  function checkAgainstBuiltIn(array, label) {
    const expected = array.slice().sort();
    assertSame(guarded(array, sort), expected, label);
    assertStableOrder(argsort(array), array, expected, label);
  }

  for (const Class of TYPED_ARRAYS) {
    it(`sorts a ${Class.name} of sizes to 1100`, () => {
      const random = createRandom();
      const names = Object.keys(PATTERNS);
      for (let size = 0; size <= 1100; size += fullOr(1, size < 70 ? 1 : 37)) {
        for (const name of ['random', random.pick(names)])
          checkAgainstBuiltIn(patterned(Class, size, name, random), `${name} ${size}`);
      }
    });

    it(`keeps every bit of a ${Class.name}, and the order of ties, under every option`, () => {
      const size = fc.oneof(fc.nat(70), fc.nat(600));
      fc.assert(
        fc.property(size, fc.nat(), fc.constantFrom(...NUMBER_ORDERS), (length, salt, order) => {
          const array = awkwardBits(Class, length, createRandom(salt));
          const indexes = oracleIndexes(array, order);
          const expected = pick(array, indexes);
          assertSame(
            guarded(array, (view) => sort(view, order)),
            expected,
          );
          assertSame(toSorted(array, order), expected);
          assertIndexes(argsort(array, order), indexes);
        }),
      );
    });
  }

  it('sorts the patterns at the sizes where the method changes', () => {
    const random = createRandom();
    for (const threshold of [1024, 2048, 4096, 8192, 32768, 131072, 200000, 262144]) {
      for (const name of someOf(Object.keys(PATTERNS), threshold > 8192 ? 1 : 6, random)) {
        for (const size of [threshold - 1, threshold, threshold + 1]) {
          const Class = random.pick(random.below(4) ? WORD_ARRAYS : TYPED_ARRAYS);
          checkAgainstBuiltIn(patterned(Class, size, name, random), `${Class.name} ${name} ${size}`);
        }
      }
    }
  });

  it('merges every number of leaves, with the last of any length', () => {
    const random = createRandom();
    for (let size = 1101; size <= 4200; size += 1 + random.below(30)) {
      for (const Class of [Float64Array, Int32Array]) {
        const array = patterned(Class, size, 'random', random);
        assertSame(guarded(array, sort), array.sort(), `${Class.name} ${size}`);
      }
    }
  });

  it('sorts floats that are evenly spread over the least and the greatest spans', () => {
    const random = createRandom();
    for (const [Class, least, greatest] of [
      [Float64Array, 2 ** -1074, Number.MAX_VALUE],
      [Float32Array, 2 ** -149, 3.4e38],
    ]) {
      for (const span of [least, least * 1e3, least * 1e7, least * 1e16, greatest / 9, greatest / 3, greatest]) {
        for (const middle of someOf([0, 0.5, -1e6], 1, random)) {
          const array = Class.from({ length: 9000 }, () => (2 * random() - 1) * span + middle * span);
          assertSame(toSorted(array, { descending: true }), array.toSorted().reverse(), `${span} ${middle}`);
          assertSame(toSorted(array), array.sort(), `${span} ${middle}`);
        }
      }
    }
  });

  it('sorts 64-bit words that differ in 32 bits or just more, at any place in the word', () => {
    const random = createRandom();
    for (const bits of [9, 31, 32, 33]) {
      for (const shift of [0, 1, 20, 64 - bits]) {
        for (const size of fullOr([256, 777, 5000], [256, 777])) {
          const base = BigInt(random.below(2 ** 32)) * 0x9e3779b9n;
          const offsets = Array.from({ length: size }, () => Math.floor(random() * 2 ** bits));
          offsets.splice(random.below(size - 1), 2, 2 ** bits - 1, 0);
          const array = BigUint64Array.from(offsets, (offset) => base + (BigInt(offset) << BigInt(shift)));
          // A last word that differs lower down is not seen at a glance.
          array[size - 1] += BigInt(random.below(2));
          assertSame(guarded(array, sort), array.sort(), `${bits} ${shift} ${size}`);
        }
      }
    }
  });

  it('sorts integers that fill their bounds, at either end of their type', () => {
    const random = createRandom();
    for (const [size, values] of [
      [70, 30],
      [1000, 499],
      [2500, 100],
      [8200, 4096],
      [8200, 4097],
      [32767, 3000],
    ]) {
      for (const low of [-(2 ** 31), -50, 2 ** 31 - values]) {
        const array = Int32Array.from({ length: size }, () => low + random.below(values));
        assertSame(guarded(array, sort), array.slice().sort(), `${size} from ${low}`);
      }
    }
  });

  it('tells apart doubles that differ in their last bit, in short and long runs of equal ones', () => {
    const random = createRandom();
    for (const values of [3, 12, 2000]) {
      for (const share of [0.001, 0.3]) {
        const value = () => (1 + (random() < share ? 2 ** -52 : 0)) * 2 ** (random.below(values) - 1000);
        checkAgainstBuiltIn(Float64Array.from({ length: 6000 }, value), `${values} values, ${share}`);
      }
    }
  });

  it('sorts an even spread with one crowded spot, which a sample misses', () => {
    const random = createRandom();
    for (const Class of WORD_ARRAYS) {
      for (const [crowd, spot] of [
        [0, 0],
        [150, 0.5],
        [0, 0],
        [400, 1],
        [0, 0],
        [3000, 1],
        [0, 0],
        [400, 0],
      ]) {
        const array = patterned(Class, 32_768, 'random', random);
        const sorted = array.toSorted();
        for (let i = 0; i < crowd; i++) array[random.below(array.length)] = sorted[Math.floor(spot * 32_760) + (i % 8)];
        assertSame(guarded(array, sort), array.sort(), `${Class.name} ${crowd} ${spot}`);
      }
    }
  });

  it('sorts a long array on threads, and on one', () => {
    const random = createRandom();
    for (const name of fullOr(['random', 'zipf', 'tight clusters'], ['random'])) {
      const array = patterned(Float64Array, fullOr(1_700_003, 400_003), name, random);
      const expected = array.slice().sort();
      for (const threads of [1, 2]) assertSame(toSorted(array, { threads }), expected, name);
      assertStableOrder(argsort(array), array, expected, name);
    }
  });

  itInFull('places NaNs and zeros in a long array', () => {
    const random = createRandom();
    for (const Class of [Float32Array, Float64Array]) {
      const array = awkwardBits(Class, 210_000, random);
      const order = random.pick(NUMBER_ORDERS);
      const indexes = oracleIndexes(array, order);
      assertSame(toSorted(array, order), pick(array, indexes));
      assertIndexes(argsort(array, order), indexes);
    }
  });
});

/** The oracle is slow at these sizes, so its answers serve every backend. */
const sortedWithRepeats = {};

describeEveryBackend('typed arrays with repeats', ({ sort, toSortedAsync }) => {
  /** Element i has the bits of a pool's element choose(i). The pool's last thousand are awkward. */
  function drawn(Class, size, choose, random) {
    const pool = patterned(Class, 20_000, 'random', random);
    pool.set(awkwardBits(Class, 1, random), 3);
    pool.set(awkwardBits(Class, 1000, random), 19_000);
    if (Class.name.startsWith('Float')) pool.set([0, -0, -Infinity]);
    return pick(
      pool,
      Array.from({ length: size }, (_, i) => choose(i, size, random)),
    );
  }

  const awkward = (random) => 19_000 + random.below(1000);
  const SHAPES = {
    'one value': () => 5,
    'mostly one value': (i, n, random) => (random() < 0.8 ? 1 : awkward(random)),
    'two values': (i, n, random) => random.below(2),
    'a dozen values, and one more at the end': (i, n, random) => (i === n - 1 ? 99 : random.below(12)),
    'a few values and some strays': (i, n, random) => (random() < 0.998 ? random.below(4) : awkward(random)),
    'few values': (i, n, random) => random.below(40),
    'few values and some strays': (i, n, random) => (random() < 0.98 ? random.below(200) : awkward(random)),
    'more values than the table takes': (i, n, random) => random.below(n / 120),
    'many values first': (i, n, random) => (i < n / 20 ? 18_000 + random.below(2000) : random.below(40)),
    'many values last': (i, n, random) => (i > n * 0.9 ? 16_000 + random.below(4000) : random.below(40)),
  };

  for (const [name, choose] of Object.entries(SHAPES)) {
    it(`keeps every bit of ${name}`, () => {
      const random = createRandom(name.length);
      for (const Class of WORD_ARRAYS) {
        for (const size of [900, ...fullOr([9001, 131_101], Class === Float64Array ? [9001] : [])]) {
          const array = drawn(Class, size, choose, random);
          const order = random.pick(NUMBER_ORDERS);
          const label = `${name} ${Class.name} ${size} ${JSON.stringify(order)}`;
          const expected = (sortedWithRepeats[label] ??= pick(array, oracleIndexes(array, order)));
          assertSame(
            guarded(array, (view) => sort(view, order)),
            expected,
            label,
          );
        }
      }
    });
  }

  itInFull('joins what several threads counted', () => {
    const random = createRandom();
    // Each half fills a table of its own, and the two do not fit in one.
    const halves = (i, n) => (random() < 0.5 ? random.below(60) : 60 + random.below(2400) + (i < n / 2 ? 0 : 2400));
    for (const choose of [halves, SHAPES['mostly one value'], SHAPES['many values last']]) {
      const array = drawn(Int32Array, 800_003, choose, random);
      assertSame(sort(array.slice(), { threads: 2 }), array.sort());
    }
  });

  itInFull('loses no counted element when it is aborted', async () => {
    const random = createRandom();
    for (const name of ['mostly one value', 'many values last']) {
      const array = drawn(Int32Array, 600_000, SHAPES[name], random);
      const expected = array.slice().sort();
      for (const delay of [0, 1]) {
        const options = { transfer: true, signal: AbortSignal.timeout(delay) };
        const data = await toSortedAsync(array.slice(), options).catch((error) => error.data);
        assertSame(data.sort(), expected, name);
      }
    }
  });

  it('keeps the order of NaNs that are all alike but one, wherever they lie', () => {
    const random = createRandom();
    const [usual, odd] = [0x7fc00000, 0xffc00001];
    // The longer is partitioned as it is encoded, from both ends and by two threads, until a NaN turns up.
    for (const size of fullOr([1003, 270_001], [1003])) {
      const numbers = patterned(Float32Array, size, 'random', random);
      for (const place of [0, 300, size >> 2, size >> 1, size - 300, size - 1]) {
        for (const count of [0, 2, size >> 1]) {
          const array = numbers.slice();
          const bits = new Uint32Array(array.buffer);
          for (let i = 0; i < count; i++) bits[random.below(size)] = usual;
          bits[place] = random.pick([usual, odd, odd]);
          const nans = bits.filter((_, i) => Number.isNaN(array[i]));
          const nan = random.pick(['first', 'last']);
          const expected = new Float32Array(size);
          expected.set(array.toSorted().subarray(0, -nans.length), nan === 'first' ? nans.length : 0);
          new Uint32Array(expected.buffer).set(nans, nan === 'first' ? 0 : size - nans.length);
          assertSame(sort(array, { nan, threads: 1 + random.below(2) }), expected, `${size} ${place} ${count} ${nan}`);
        }
      }
    }
  });

  it('keeps the order of NaNs that fill any share of the array', () => {
    const random = createRandom();
    for (const share of [0.001, 0.5, 1]) {
      for (const order of NUMBER_ORDERS) {
        const array = patterned(Float32Array, 1500 + random.below(64), 'random', random);
        const bits = new Uint32Array(array.buffer);
        for (let i = 0; i < bits.length; i++) if (random() < share) bits[i] = (i << 31) | 0x7fc00000 | i;
        const expected = pick(array, oracleIndexes(array, order));
        assertSame(
          guarded(array, (view) => sort(view, order)),
          expected,
        );
      }
    }
  });
});

describeBothBackends('kinds of typed array', ({ argsort, sort, toSorted }) => {
  const unsorted = (size = 300) => patterned(Float64Array, size, 'random', createRandom());

  it('sort returns its argument, and the others leave theirs alone', () => {
    const array = unsorted();
    toSorted(array);
    argsort(array);
    assertSame(array, unsorted());
    assert.equal(sort(array), array);
  });

  it('gives a Buffer for a Buffer, and a subclass for a subclass', () => {
    assert.deepEqual(toSorted(Buffer.from('cab')), Buffer.from('abc'));
    class Prices extends Float64Array {}
    assert.deepEqual(toSorted(Prices.of(2, 1)), Prices.of(1, 2));
  });

  it('is not misled by a false length', () => {
    const array = Object.defineProperty(unsorted(), 'length', { value: 1e6 });
    assert.deepEqual([...sort(array)], [...unsorted().sort()]);
  });

  it('sorts shared memory', () => {
    for (const size of [300, 1024, 1025]) {
      const shared = new Float64Array(new SharedArrayBuffer(8 * (size + 1)), 8);
      shared.set(unsorted(size));
      assertIndexes(argsort(shared), oracleIndexes(unsorted(size)));
      assertSame(toSorted(shared), unsorted(size).sort());
      assertSame(sort(shared), unsorted(size).sort());
    }
  });

  it('follows the length of a resizable buffer', () => {
    const buffer = new ArrayBuffer(8 * 300, { maxByteLength: 8000 });
    const tracking = new Float64Array(buffer);
    const fixed = new Float64Array(buffer, 0, 300);
    tracking.set(unsorted());
    buffer.resize(8 * 200);
    assertSame(sort(tracking), unsorted(200).sort());
    assert.throws(() => sort(fixed), { name: 'TypeError', message: /too short/ });
  });

  it('sorts an array from another realm', () => {
    const foreign = runInNewContext('new Float64Array(300)');
    foreign.set(unsorted());
    assert.equal(toSorted(foreign).constructor, foreign.constructor);
    assertSame(sort(foreign), unsorted().sort());
  });

  it('orders a typed array by a key, keeping its bits', () => {
    const array = awkwardBits(Float64Array, 500, createRandom());
    const options = { by: (value) => Math.abs(value) || 0, descending: true };
    const expected = oracleSorted(array, options);
    assertSame(toSorted(array, options), expected);
    assertSame(sort(array, options), expected);
  });

  it('refuses a detached buffer', () => {
    const array = unsorted();
    structuredClone(array.buffer, { transfer: [array.buffer] });
    for (const call of [sort, toSorted, argsort])
      assert.throws(() => call(array), { name: 'TypeError', message: /detached/ });
  });

  it('refuses to write to a buffer that a key function detached', () => {
    const array = unsorted();
    const by = (value) => (array.length && structuredClone(array.buffer, { transfer: [array.buffer] }), value);
    assert.throws(() => sort(array, { by }), { name: 'TypeError', message: /detached or shrunk during/ });
  });

  it("names the index of a NaN under nan: 'throw', and changes nothing", () => {
    for (const size of [9, 300]) {
      const array = unsorted(size).fill(NaN, 7, 8);
      for (const call of [sort, toSorted, argsort]) {
        assert.throws(() => call(array, { nan: 'throw' }), { name: 'RangeError', message: /NaN at index 7/ });
      }
      assertSame(array, unsorted(size).fill(NaN, 7, 8));
    }
  });
});
