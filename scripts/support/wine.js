const { spawnSync } = require('node:child_process');
const { existsSync } = require('node:fs');
const { join } = require('node:path');
const { root } = require('./compile');
const { fetchNode } = require('./conda');

const WINEPREFIX = join(root, '.cache', 'wine');
const env = { ...process.env, WINEPREFIX, WINEDEBUG: '-all', WINEDLLOVERRIDES: 'mscoree,mshtml=' };

const windowsNode = () => fetchNode('20', 'win-64');

/** As spawnSync, for a Windows program. It leaves none of Wine's own processes behind. */
function runInWine(command, options) {
  if (spawnSync('wine', ['--version'], { env }).error) throw new Error('this needs wine (Debian: wine and wine64)');
  // Node.js refuses the version of Windows that Wine starts as.
  if (!existsSync(WINEPREFIX)) spawnSync('wine', ['winecfg', '-v', 'win10'], { env, stdio: 'ignore' });
  // Through a file, as node.exe cannot use Linux's pipes.
  const script = `log=$(mktemp); trap 'rm "$log"; wineserver --kill' EXIT
    wine "$@" </dev/null >>"$log" 2>&1 &
    tail --lines=+1 --follow --sleep-interval=0.1 --pid=$! "$log"; wait $!`;
  return spawnSync('bash', ['-c', script, 'bash', ...command], { env, encoding: 'utf8', ...options });
}

module.exports = { runInWine, windowsNode };
