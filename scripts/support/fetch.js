const { execFileSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const { join } = require('node:path');
const { root } = require('./compile');

/** Installs an npm package that is too big, or too foreign, to be a development dependency. Gives node_modules. */
function fetch(name, version) {
  const prefix = join(root, '.cache', 'packages', `${name}@${version}`);
  const modules = join(prefix, 'node_modules');
  if (!existsSync(join(modules, name))) {
    const flags = ['--prefix', prefix, '--no-audit', '--no-fund', '--loglevel=error'];
    // A program for another processor or C library is refused without --force.
    if (name.includes('-linux-')) flags.push('--force');
    execFileSync('npm', ['install', ...flags, `${name}@${version}`], { stdio: ['ignore', 'ignore', 'inherit'] });
  }
  return modules;
}

const fetchPackage = (name, version) => join(fetch(name, version), name);
const fetchCommand = (name, version, command) => join(fetch(name, version), '.bin', command);

module.exports = { fetchCommand, fetchPackage };
