const assert = require('node:assert/strict');
const { sortFile } = require('ordkit/files');
const { lines, textSorter } = require('../support/files');

const sortText = textSorter(sortFile);
const threeWay = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

/** Keys start each other, and end on both sides of the eight bytes that the merge compares at once. */
const KEYS = Array.from({ length: 22 }, (_, i) => 'k'.repeat(i >> 1) + 'az'[i % 2]);
/** With its line end or without, a record's length is on each side of a varint's one byte and of its two. */
const LENGTHS = [126, 127, 128, 129, 16382, 16383, 16384, 16385];

const rows = Array.from({ length: 30_000 }, (_, i) => {
  const key = KEYS[((i * 7919) % 10007) % KEYS.length];
  return { key, text: `${key},${(i * 31) % 30_011}`.padEnd(i % 500 === 0 ? LENGTHS[(i / 500) % 8] : 0, 'x') };
});
const textsOf = (list) => list.map(({ text }) => text);
const byKey = (a, b) => threeWay(a.key, b.key);

describe('runs on disk', () => {
  const byFirstField = { fieldSeparator: ',', keys: ['1,1'] };
  const cases = {
    'a table': [['k,v'], { by: 'k:text' }, byKey],
    'a descending table': [['k,v'], { by: 'k:text:desc' }, (a, b) => byKey(b, a)],
    'stable lines': [[], { ...byFirstField, stable: true }, byKey],
    'lines that break ties': [[], byFirstField, (a, b) => byKey(a, b) || threeWay(a.text, b.text)],
  };
  for (const [name, [header, options, compare]] of Object.entries(cases)) {
    it(`keep the order and the bytes of ${name}`, async () => {
      const input = lines(header, textsOf(rows));
      const expected = lines(header, textsOf(rows.toSorted(compare)));
      for (const memory of ['128K', '1M'])
        assert.ok((await sortText(input, { ...options, memory })) === expected, `in ${memory}`);
    });
  }
});
