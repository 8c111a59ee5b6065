const assert = require('node:assert/strict');
const { argsort, comparator, sort, toSorted } = require('ordkit');

describe('arguments and options', () => {
  const BAD_OPTIONS = [
    [{ decending: true }, /unknown option 'decending'; expected .*'descending'/],
    [{ descending: 1 }, /'descending' must be true or false; got 1/],
    [{ nan: 'middle' }, /'nan' must be 'last', 'first', 'throw' or 'ieee'; got 'middle'/],
    [{ nulls: null }, /'nulls' must be 'last', 'first' or 'throw'; got null/],
    [{ zeros: true }, /'zeros' must be 'signed' or 'equal'/],
    [{ collation: 'en' }, /Intl.Collator, 'utf16', 'codepoint' or 'natural'/],
    [{ compare: 'asc' }, /'compare' must be a function/],
    [{ threads: 0 }, /'threads' must be a positive integer/],
    [{ threads: 1.5 }, /'threads' must be a positive integer/],
    [{ by: null }, /a key must be/],
    [{ by: [['a']] }, /a key must be/],
    [{ by: { descending: true } }, /'key' must be a property name or a function/],
    [{ by: { key: 'a', desc: true } }, /unknown option 'desc'/],
    ['desc', /options must be an object; got 'desc'/],
    [null, /options must be an object; got null/],
    [new Intl.Collator(), /plain object; got a Collator/],
  ];
  for (const [options, message] of BAD_OPTIONS) {
    it(`refuses ${message.source}`, () => {
      const data = Float64Array.of(2, 1);
      for (const call of [sort, toSorted, argsort])
        assert.throws(() => call(data, options), { name: 'TypeError', message });
      assert.throws(() => comparator(options), { name: 'TypeError', message });
      assert.deepEqual([...data], [2, 1]);
    });
  }

  it('refuses data that is not a list', () => {
    for (const data of [undefined, null, 5, { length: 0 }, new ArrayBuffer(8), new DataView(new ArrayBuffer(8))]) {
      for (const call of [sort, toSorted, argsort])
        assert.throws(() => call(data), { name: 'TypeError', message: /data must be an Array/ });
    }
    assert.throws(() => sort(new Set([1])), { name: 'TypeError', message: /an Array or a typed array; got a Set/ });
  });

  it('takes undefined for any option', () => {
    assert.deepEqual(toSorted([2, 1], { by: undefined, descending: undefined, threads: undefined }), [1, 2]);
  });

  it('refuses an Array past the limit at once', () => {
    assert.throws(() => toSorted(new Array(2 ** 32 - 1)), { name: 'RangeError', message: /at most 100,000,000/ });
  });
});
