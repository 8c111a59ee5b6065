// The binaries that a tarball holds, and how a Linux machine builds each.
const { spawnSync } = require('node:child_process');
const { join } = require('node:path');
const { platformName } = require('../../dist/load-addon');
const { buildForHost, install } = require('./compile');
const { crossCompile } = require('./cross-compile');
const { findZig } = require('./zig');

function installed(command, debianPackage) {
  if (spawnSync(command, ['--version']).error) throw new Error(`it needs ${command} (Debian: ${debianPackage})`);
  return [command];
}

function zig(target) {
  // Unless told, Zig forbids 512-bit vectors even in the functions that ask for AVX-512.
  return [findZig(), 'c++', '-target', target, ...(target.startsWith('x86_64') ? ['-mevex512'] : [])];
}

const glibc = (processor) => ({
  compiler: () => installed(`${processor}-linux-gnu-g++`, `g++-${processor.replace('_', '-')}-linux-gnu`),
  link: ['-pthread'],
});

const musl = (processor) => ({
  compiler: () => zig(`${processor}-linux-musl`),
  // Its C++ library is linked in, and must not mix with the other one that Node.js has loaded.
  link: [`-Wl,--version-script=${join(__dirname, 'exports.map')}`],
});

const macos = (processor) => ({
  compiler: () => zig(`${processor}-macos.11.0`),
  link: ['-Wl,-undefined,dynamic_lookup', '-Wl,-dead_strip'],
});

const PLATFORMS = {
  'linux-x64': glibc('x86_64'),
  'linux-arm64': glibc('aarch64'),
  'linux-x64-musl': musl('x86_64'),
  'linux-arm64-musl': musl('aarch64'),
  'darwin-x64': macos('x86_64'),
  'darwin-arm64': macos('aarch64'),
  'win32-x64': {
    compiler: () => installed('x86_64-w64-mingw32-g++-posix', 'g++-mingw-w64-x86-64-posix'),
    // MinGW does not align the stack for vectors.
    compile: ['-Wa,-muse-unaligned-vector-move'],
    extraSources: [join(__dirname, 'windows-imports.cc')],
    link: ['-static'],
  },
};

/** Builds a platform's binary into prebuilds/, and gives its path. An Error's message says why it could not. */
function buildPlatform(name) {
  if (!Object.hasOwn(PLATFORMS, name)) throw new Error(`the platforms are ${Object.keys(PLATFORMS).join(', ')}`);
  if (name === platformName()) return buildForHost(name);
  const { compiler, ...settings } = PLATFORMS[name];
  return install(crossCompile(name, { compiler: compiler(), ...settings }), name);
}

module.exports = { PLATFORM_NAMES: Object.keys(PLATFORMS), buildPlatform };
