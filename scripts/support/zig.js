// Zig's C++ compiler carries the headers and libraries of musl and macOS.
const { spawnSync } = require('node:child_process');
const { join } = require('node:path');
const { fetchProgram, isFetched, prefixOf } = require('./conda');

const SPEC = 'zig=0.15.2';

const fetchZig = () => fetchProgram(SPEC);

/** It is too big to fetch unasked. */
function findZig() {
  if (isFetched(prefixOf(SPEC))) return join(prefixOf(SPEC), 'bin', 'zig');
  if (spawnSync('zig', ['version']).error) throw new Error('it needs zig, on the PATH or from ".ci/platforms tools"');
  return 'zig';
}

module.exports = { fetchZig, findZig };
