const { spawnSync } = require('node:child_process');
const { existsSync, mkdirSync } = require('node:fs');
const { dirname, join } = require('node:path');

const binary = join(__dirname, '..', '..', '.cache', 'vqsort.node');

/** Says whether the peer could be built. */
function buildVqsort() {
  mkdirSync(dirname(binary), { recursive: true });
  const includes = [dirname(require.resolve('node-addon-api')), join(process.execPath, '..', '..', 'include', 'node')];
  const flags = ['-O2', '-shared', '-fPIC', '-std=c++17', ...includes.map((folder) => `-I${folder}`)];
  return (
    existsSync(binary) ||
    spawnSync('c++', [...flags, join(__dirname, 'vqsort.cc'), '-lhwy_contrib', '-lhwy', '-o', binary]).status === 0
  );
}

module.exports = { buildVqsort, vqsort: existsSync(binary) ? require(binary) : undefined };
