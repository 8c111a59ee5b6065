const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { join } = require('node:path');

describe('types', () => {
  it('accept right programs and refuse wrong ones', () => {
    const args = [require.resolve('typescript/lib/tsc.js'), '--project', join(__dirname, 'types')];
    const { status, stdout } = spawnSync(process.execPath, args, { encoding: 'utf8' });
    assert.equal(status, 0, stdout);
  });
});
