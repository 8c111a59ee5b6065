const assert = require('node:assert/strict');
const fc = require('fast-check');
const { sortFile } = require('ordkit/files');
const { lines, textSorter } = require('../support/files');

const sortText = textSorter(sortFile);

describe("jq's JSON", () => {
  it('sorts values that follow one another, for every budget', async () => {
    const record = fc.record({ n: fc.nat(20), extra: fc.jsonValue({ maxDepth: 2 }) });
    await fc.assert(
      fc.asyncProperty(
        fc.array(record, { minLength: 2, maxLength: 200, size: 'max' }),
        fc.constantFrom([2, '\n'], [2, '\n\n'], [2, ''], [0, ''], [0, ' ']),
        fc.constantFrom(undefined, 'jsonl'),
        fc.constantFrom(undefined, 4096),
        async (records, [indent, gap], format, memory) => {
          const print = (list) => list.map((one) => JSON.stringify(one, null, indent));
          assert.equal(
            await sortText(print(records).join(gap), { by: '.n', format, memory }),
            lines(print(records.toSorted((a, b) => a.n - b.n))),
          );
        },
      ),
    );
  });

  it('keeps CRLF, and names the line of a value that is cut short', async () => {
    const value = (n) => `{\r\n "n": ${n}\r\n}\r\n`;
    assert.equal(await sortText(value(2) + value(1), { by: 'n' }), value(1) + value(2));
    await assert.rejects(sortText(`${value(2)}${value(1)}{\r\n "n"`, { by: 'n' }), /stream:8: bad JSON/);
  });

  it('says why a value may not take several lines after many that take one', async () => {
    const text = `${'{"n":1}\n'.repeat(10_000)}{\n "n": 2\n}\n`;
    await assert.rejects(sortText(text, { by: 'n' }), /stream:10001: .*the line ends.*jq -c/);
  });

  it("prefers a name with dots to jq's reading of it", async () => {
    for (const [by, other] of [
      ['.', 'a'],
      ['.a', 'a'],
      ['.a[0]', 'b'],
      ['."a"', 'a'],
    ]) {
      const records = [9, 10].map((n) => JSON.stringify({ [by]: n, [other]: -n }));
      assert.equal(await sortText(lines(records.toReversed()), { by }), lines(records));
      assert.equal(await sortText(`{"all":[${records.toReversed()}]}`, { by }), `{"all":[${records}]}`);
    }
    const nested = [9, 10].map((n) => JSON.stringify({ a: { '.b': n, b: -n }, c: '.c' }));
    for (const by of ['a..b', '.c,.a.b:desc'])
      assert.equal(await sortText(lines(nested.toReversed()), { by }), lines(nested));
  });

  it('takes such a path in --at too', async () => {
    assert.equal(await sortText('{"a[1]":[2,1]}', { at: '.a[1]' }), '{"a[1]":[1,2]}');
    assert.equal(await sortText('{"a":[[2,1],[4,3]]}', { at: '.a[1]' }), '{"a":[[2,1],[3,4]]}');
  });

  it('takes paths with a leading dot, and still finds a name that has one', async () => {
    const PATHS = {
      '.a.b': '{"a":{"b":#}}',
      '.a[1]': '{"a":[0,#]}',
      '.[0]': '[#]',
      '.': '#',
      '.x': '{".x":#}',
      '."a b"': '{"a b":#}',
      '.a["b c"][0]': '{"a":{"b c":[#]}}',
    };
    for (const [by, form] of Object.entries(PATHS)) {
      const rows = [9, 10].map((n) => form.replace('#', n));
      assert.equal(await sortText(lines(rows.toReversed()), { by, format: 'jsonl' }), lines(rows));
    }
  });
});
