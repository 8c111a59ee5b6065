// Runs node-gyp in a folder of its own for each kind of build, so that builds neither clash nor start from nothing.
const { execFileSync } = require('node:child_process');
const { copyFileSync, cpSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } = require('node:fs');
const { dirname, join } = require('node:path');

const root = join(__dirname, '..', '..');

/** An installed copy of the package has no node-gyp of its own, and takes the one that came with npm. */
function findNodeGyp() {
  try {
    return require.resolve('node-gyp/bin/node-gyp.js');
  } catch {
    if (process.env.npm_config_node_gyp) return process.env.npm_config_node_gyp;
    throw new Error('node-gyp was not found; run this through "npm run build:native"');
  }
}

/** Gives the path of the binary. `environment` may set CC, CXX, CXXFLAGS and LDFLAGS. */
function compile(name, { arch = process.arch, environment } = {}) {
  const folder = join(root, '.cache', 'native', name);
  const env = { ...process.env, ...environment };
  const settings = JSON.stringify([arch, env.CC, env.CXX, env.CXXFLAGS, env.LDFLAGS]);
  const settingsFile = join(folder, 'settings');
  const copy = { recursive: true, dereference: true, preserveTimestamps: true };
  mkdirSync(folder, { recursive: true });
  if (readFileSync(settingsFile, { encoding: 'utf8', flag: 'a+' }) !== settings) {
    rmSync(folder, { recursive: true });
  }
  cpSync(join(root, 'src-native'), folder, copy);
  cpSync(dirname(require.resolve('node-addon-api')), join(folder, 'node-addon-api'), copy);
  writeFileSync(settingsFile, settings);
  const args = [findNodeGyp(), 'configure', 'build', `--arch=${arch}`, '--jobs=max', '--loglevel=warn'];
  // Standard output belongs to npm, which prints a tarball's name there.
  execFileSync(process.execPath, args, { cwd: folder, env, stdio: ['ignore', 2, 2] });
  return join(folder, 'build', 'Release', 'ordkit.node');
}

/** Puts a binary where the package loads it from, and gives that path. */
function install(binary, platform, packageRoot = root) {
  const target = join(packageRoot, 'prebuilds', platform, 'ordkit.node');
  mkdirSync(dirname(target), { recursive: true });
  // A new file, since the old one may be in use, or a hard link into pnpm's store.
  copyFileSync(binary, `${target}.new`);
  renameSync(`${target}.new`, target);
  return target;
}

/** Builds the stripped binary that ships. A `triplet` such as aarch64-linux-gnu names a cross-compiler. */
function buildRelease(platform, { arch, triplet } = {}) {
  const strip = { linux: '-s', darwin: '-Wl,-x' }[process.platform] ?? '';
  const environment = {
    LDFLAGS: process.env.LDFLAGS ?? strip,
    ...(triplet && { CC: `${triplet}-gcc`, CXX: `${triplet}-g++` }),
  };
  return install(compile(platform, { arch, environment }), platform);
}

module.exports = { buildRelease, compile, install, root };
