// Runs node-gyp in a folder of its own for each kind of build, so that builds neither clash nor start from nothing.
const { execFileSync } = require('node:child_process');
const {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} = require('node:fs');
const { dirname, join } = require('node:path');

const root = join(__dirname, '..', '..');

/**
 * What a build needs beside the sources, and where the tarball holds each. As a dependency, node-addon-api would make
 * Yarn install node-gyp for every user.
 */
const BUILD_INPUTS = {
  'binding.gyp': 'dist/native/binding.gyp',
  ...Object.fromEntries(
    ['napi.h', 'napi-inl.h', 'LICENSE.md'].map((file) => [
      `node_modules/node-addon-api/${file}`,
      `dist/native/node-addon-api/${file}`,
    ]),
  ),
};

/** An installed copy of the package has no node-gyp of its own, and takes the one that came with npm. */
function findNodeGyp() {
  try {
    return require.resolve('node-gyp/bin/node-gyp.js');
  } catch {
    if (process.env.npm_config_node_gyp) return process.env.npm_config_node_gyp;
    throw new Error('node-gyp was not found; run this through "npm run build:native"');
  }
}

/** The folder for one kind of build. It is emptied whenever the settings, which are any text, have changed. */
function buildFolder(name, settings) {
  const folder = join(root, '.cache', 'native', name);
  const settingsFile = join(folder, 'settings');
  if (!existsSync(settingsFile) || readFileSync(settingsFile, 'utf8') !== settings) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    writeFileSync(settingsFile, settings);
  }
  return folder;
}

/** Gives the path of the binary. `environment` may set CC, CXX, CXXFLAGS and LDFLAGS. */
function compile(name, { environment } = {}) {
  const env = { ...process.env, ...environment };
  const folder = buildFolder(name, JSON.stringify([env.CC, env.CXX, env.CXXFLAGS, env.LDFLAGS]));
  const copy = { recursive: true, dereference: true, preserveTimestamps: true };
  // An installed package has only the copies that build-js.js made.
  const isCheckout = existsSync(join(root, 'binding.gyp'));
  cpSync(join(root, 'src-native'), join(folder, 'src-native'), copy);
  for (const [original, packed] of Object.entries(BUILD_INPUTS)) {
    cpSync(join(root, isCheckout ? original : packed), join(folder, original), copy);
  }
  const args = [findNodeGyp(), 'configure', 'build', '--jobs=max', '--loglevel=warn'];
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

/** Builds the stripped binary that ships, for this machine. */
function buildForHost(platform) {
  const strip = { linux: '-s', darwin: '-Wl,-x' }[process.platform] ?? '';
  const binary = install(compile(platform, { environment: { LDFLAGS: process.env.LDFLAGS ?? strip } }), platform);
  // An older build by "node-gyp rebuild" would be loaded in its place.
  rmSync(join(root, 'build'), { recursive: true, force: true });
  return binary;
}

module.exports = { BUILD_INPUTS, buildFolder, buildForHost, compile, install, root };
