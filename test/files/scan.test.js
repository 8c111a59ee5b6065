const assert = require('node:assert/strict');
const { useFolder } = require('../support/files');
const { fuzzScan } = require('../support/scan-fuzz');

const CASES = process.env.ORDKIT_TEST_INSTRUMENTED ? 80 : 160;

describe("the addon's scanner", () => {
  const folder = useFolder();

  it('gives the bytes, warnings and errors of the fallback on untidy files', async function () {
    this.timeout(600_000);
    const { rows, refused } = await fuzzScan(folder.at('input'), (done) => done < CASES);
    assert.ok(rows > 1000 * CASES, `the addon took only ${rows} rows`);
    assert.ok(refused > 0 && refused < CASES / 2, `${refused} files were refused`);
  });
});
