const { spawnSync } = require('node:child_process');
const { mkdtempSync, rmSync, writeFileSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { Readable, Writable } = require('node:stream');
const { root } = require('./process');

const COMMAND = join(root, require('ordkit/package.json').bin.ordkit);

/** Gives each test of the enclosing suite an empty folder. */
function useFolder() {
  const folder = {
    at: (name) => join(folder.path, name),
    write: (name, contents) => (writeFileSync(folder.at(name), contents), folder.at(name)),
    /** Runs the command there, after any shell commands in `before`. */
    run(args, { input = '', before } = {}) {
      const shell = before ? ['sh', '-c', `${before}; exec "$@"`, 'sh'] : [];
      const [file, ...rest] = [...shell, process.execPath, COMMAND, ...args];
      return spawnSync(file, rest, { cwd: folder.path, input, encoding: 'utf8', maxBuffer: 2 ** 28 });
    },
  };
  beforeEach(() => (folder.path = mkdtempSync(join(tmpdir(), 'ordkit-test-'))));
  afterEach(() => rmSync(folder.path, { recursive: true }));
  return folder;
}

/** Gives a function that sorts one text or several through streams. It answers with a string for strings, and prints no warning. */
function textSorter(sortFile) {
  return async (texts, options) => {
    const chunks = [];
    const output = new Writable({ write: (chunk, _, done) => done(null, chunks.push(chunk)) });
    const inputs = [texts].flat();
    await sortFile(
      inputs.map((text) => Readable.from([text])),
      output,
      { onWarning() {}, ...options },
    );
    return typeof inputs[0] === 'string' ? Buffer.concat(chunks).toString() : Buffer.concat(chunks);
  };
}

/** As textSorter, but it answers with the output and with the warnings, one to a line. */
function warningSorter(sortFile) {
  return async (texts, options) => {
    const warnings = [];
    const output = await textSorter(sortFile)(texts, { onWarning: (message) => warnings.push(message), ...options });
    return { output, warnings: warnings.join('\n') };
  };
}

const lines = (...rows) =>
  rows
    .flat()
    .map((row) => `${row}\n`)
    .join('');

module.exports = { COMMAND, lines, textSorter, useFolder, warningSorter };
