// Programs from conda-forge, kept under .cache/. Fetching one needs micromamba on the PATH.
const { spawnSync } = require('node:child_process');
const { existsSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { root } = require('./compile');

/** `platform` is conda's name for a foreign one, such as win-64. */
const prefixOf = (spec, platform = 'host') => join(root, '.cache', 'programs', `${spec.replace('=', '-')}-${platform}`);

const isFetched = (prefix) => existsSync(join(prefix, 'fetched'));

/** Gives the folder in which `spec`, such as nodejs=22, is installed. */
function fetchProgram(spec, platform) {
  const prefix = prefixOf(spec, platform);
  if (isFetched(prefix)) return prefix;
  const flags = ['--yes', '--prefix', prefix, '--override-channels', '--channel', 'conda-forge'];
  if (platform) flags.push('--platform', platform);
  const { error, status, stderr } = spawnSync('micromamba', ['create', ...flags, spec], { encoding: 'utf8' });
  if (error) throw new Error(`${spec} comes from conda-forge, which needs micromamba on the PATH`);
  if (status !== 0) throw new Error(`micromamba did not install ${spec}: ${stderr}`);
  writeFileSync(join(prefix, 'fetched'), '');
  return prefix;
}

const fetchNode = (version, platform) =>
  join(fetchProgram(`nodejs=${version}`, platform), platform === 'win-64' ? 'node.exe' : 'bin/node');

module.exports = { fetchNode, fetchProgram, isFetched, prefixOf };
