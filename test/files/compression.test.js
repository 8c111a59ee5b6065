const assert = require('node:assert/strict');
const { readdirSync, readFileSync } = require('node:fs');
const { gunzipSync, gzipSync } = require('node:zlib');
const { sortFile } = require('ordkit/files');
const { lines, textSorter, useFolder } = require('../support/files');

const sortText = textSorter(sortFile);
const bytes = (text) => Buffer.from(text, 'latin1');

describe('files that are not plain text', () => {
  const folder = useFolder();
  const numbers = Array.from({ length: 100_000 }, (_, i) => i);

  it('sorts gzip in place, by its inner name', async () => {
    const path = folder.write(
      'a.CSV.gz',
      Buffer.concat([gzipSync('n\n'), gzipSync(lines(numbers.toReversed())), Buffer.alloc(9)]),
    );
    await sortFile(path, path, { memory: '256K' });
    assert.ok(String(gunzipSync(readFileSync(path))) === lines('n', numbers));
    await sortFile(folder.write('empty', ''), path);
    assert.equal(gunzipSync(readFileSync(path)).length, 0);
  });

  it('does not take a small compressed file for a small input', async () => {
    const path = folder.write('packed', gzipSync('b\na\n'.repeat(1_000_000)));
    await sortFile(path, folder.at('out'), { unique: true, tmpDir: folder.at('absent') });
    assert.equal(readFileSync(folder.at('out'), 'utf8'), 'a\nb\n');
  });

  it('finds gzip by its signature, and with flags for lines only by its name too', async () => {
    const packed = gzipSync('10\n9\n');
    assert.equal(String(await sortText([packed, bytes('8\n')])), '10\n8\n9\n');
    assert.ok((await sortText(packed, { format: 'lines' })).length >= packed.length);
    await sortFile([folder.write('a.gz', packed), folder.write('b.gz', '8\n')], folder.at('out'), { numeric: true });
    assert.equal(readFileSync(folder.at('out'), 'utf8'), '8\n9\n10\n');
  });

  it('leaves damaged gzip as it was', async () => {
    const whole = gzipSync(lines(numbers));
    const DAMAGED = [
      whole.subarray(0, 2),
      whole.subarray(0, 3),
      whole.subarray(0, 6),
      whole.subarray(0, -3),
      whole.subarray(0, 90_000),
      Buffer.from(whole).fill(7, 500, 600),
    ];
    for (const rest of ['more\n', '\0more\n', `${'\0'.repeat(300_000)}more\n`])
      DAMAGED.push(Buffer.concat([whole, bytes(rest)]));
    for (const damaged of DAMAGED) {
      const path = folder.write('a.gz', damaged);
      await assert.rejects(sortFile(path, path), /a\.gz: the gzip stream is (truncated|damaged|followed)/);
      assert.ok(readFileSync(path).equals(damaged));
      assert.deepEqual(readdirSync(folder.path), ['a.gz']);
    }
  });

  it('refuses other formats by name, but not text that starts like them', async () => {
    const SIGNATURES = {
      xlsx: 'PK\x03\x04',
      Parquet: 'PAR1\x15\x04',
      zstd: '(\xb5/\xfd',
      bzip2: 'BZh91AY&SY',
      xz: '\xfd7zXZ\0',
      SQLite: 'SQLite format 3\0',
      tar: `${'a'.padEnd(257, '\0')}ustar  \0`,
    };
    for (const [name, start] of Object.entries(SIGNATURES)) {
      const input = bytes(`${start}\n\x01\n`);
      for (const options of [{}, { by: '1' }]) await assert.rejects(sortText(input, options), new RegExp(name));
      await assert.rejects(sortText(gzipSync(input)), new RegExp(name));
      assert.equal((await sortText(input, { format: 'lines' }))[0], 1);
    }
    for (const start of ['PK', 'PAR1', 'PAR1,x', 'BZh9', 'SQLite format 3', '\x1f\x8b', '\xff\xfeab'])
      assert.deepEqual(await sortText(bytes(`${start}\n\x01\n`)), bytes(`\x01\n${start}\n`));
  });

  it('refuses under any flags where the name and the first bytes agree', async () => {
    const ARCHIVES = {
      'k.xz': bytes('\xfd7zXZ\0b\na\n'),
      'k.XLSX': bytes('PK\x03\x04b\na\n'),
      'k.tar.gz': gzipSync(bytes(`${'a'.padEnd(257, '\0')}ustar  \0`)),
      'k.tgz': gzipSync('b\na\n'),
    };
    for (const [name, archive] of Object.entries(ARCHIVES))
      for (const options of [{ keys: ['1,1'] }, { format: 'lines' }, { format: 'f64' }]) {
        const path = folder.write(name, archive);
        await assert.rejects(sortFile(path, path, options), /k\.\S+ is (compressed|a zip|a tar)/);
        assert.ok(readFileSync(path).equals(archive));
      }
  });

  it("warns where the output's name promises a packing that it does not get", async () => {
    const warnings = [];
    const input = folder.write('text.zst', 'b\na\n');
    for (const name of ['a.xz', 'a.tar.gz', 'a.csv.gz', 'a.db', 'a'])
      await sortFile(input, folder.at(name), { keys: ['1'], onWarning: (message) => warnings.push(message) });
    assert.deepEqual(
      warnings.map((warning) => /not written as (\w+)/.exec(warning)[1]),
      ['xz', 'tar'],
    );
  });

  it('sorts UTF-16 by lines, in its own encoding', async () => {
    const long = '上'.repeat(3000);
    for (const save of [(text) => Buffer.from(text, 'utf16le'), (text) => Buffer.from(text, 'utf16le').swap16()]) {
      assert.deepEqual(await sortText(save(`\ufeff${long}\r\n😀\r\nfig`)), save(`\ufefffig\r\n${long}\r\n😀\r\n`));
      assert.deepEqual(await sortText(save('pear\nfig\nfig\n'), { unique: true }), save('fig\npear\n'));
      await assert.rejects(sortText([save('\ufeffa\n'), bytes('b\n')]), /one encoding/);
    }
  });
});
