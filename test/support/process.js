const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { join } = require('node:path');

const root = join(__dirname, '..', '..');
/** Sanitisers reserve terabytes of address space and hold freed memory back, and an emulator does likewise. */
const measuresMemory = process.platform === 'linux' && !process.env.ORDKIT_TEST_INSTRUMENTED;
/** Under an emulator, a new process needs one too. */
const [NODE, ...NODE_ARGUMENTS] = JSON.parse(process.env.ORDKIT_TEST_NODE ?? 'null') ?? [process.execPath];

/** Runs a function's source in a new process, and gives what it returns, through JSON. */
function runInProcess(main, { environment, flags = [], argument } = {}) {
  const source = `Promise.resolve((${main})(${JSON.stringify(argument)})).then((r) => console.log(JSON.stringify(r ?? null)))`;
  const env = { ...process.env, ...environment };
  const result = spawnSync(NODE, [...NODE_ARGUMENTS, ...flags, '-e', source], { cwd: root, env, encoding: 'utf8' });
  assert.equal(result.status, 0, `ended with ${result.signal ?? result.status}: ${result.stderr}`);
  return JSON.parse(result.stdout || 'null');
}

/** For a test that needs a shell, signals or symbolic links. On Windows it is reported as pending. */
const itOnPosix = (...args) => (process.platform === 'win32' ? it.skip : it)(...args);

module.exports = { itOnPosix, measuresMemory, root, runInProcess };
