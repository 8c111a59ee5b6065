const { execFileSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const { join } = require('node:path');
const { fetchProgram, prefixOf } = require('../../scripts/support/conda');

const HIGHWAY_VERSION = '1.4.0';
const HIGHWAY = `libhwy=${HIGHWAY_VERSION}`;
const binary = join(prefixOf(HIGHWAY), 'vqsort.node');

/** Installs Highway from conda-forge and builds the peer on it. Throws if it cannot. */
function buildVqsort() {
  if (existsSync(binary)) return;
  const [headers, libraries] = ['include', 'lib'].map((folder) => join(fetchProgram(HIGHWAY), folder));
  const includes = [headers, join(process.execPath, '..', '..', 'include', 'node')].map((folder) => `-I${folder}`);
  const link = [`-L${libraries}`, '-Wl,-rpath,$ORIGIN/lib', '-lhwy_contrib', '-lhwy', '-o', binary];
  execFileSync('c++', ['-O2', '-shared', '-fPIC', '-std=c++17', ...includes, join(__dirname, 'vqsort.cc'), ...link]);
}

module.exports = { HIGHWAY_VERSION, buildVqsort, vqsort: () => require(binary) };
