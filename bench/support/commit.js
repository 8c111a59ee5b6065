const { execFileSync } = require('node:child_process');
const { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');

const root = join(__dirname, '..', '..');
const git = (...args) => execFileSync('git', args, { cwd: root, maxBuffer: 1 << 30 });

/** Builds a commit under .cache, once, with this checkout's tools. */
function buildCommit(revision) {
  const name = git('rev-parse', '--verify', '--short=7', `${revision}^{commit}`).toString().trim();
  const folder = join(root, '.cache', 'commits', name);
  const built = join(folder, '.built');
  if (!existsSync(built)) {
    console.log(`Building ${name}…`);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    execFileSync('tar', ['-x'], { cwd: folder, input: git('archive', name) });
    symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'), 'junction');
    execFileSync('npm run build', { cwd: folder, shell: true, stdio: ['ignore', 'ignore', 'inherit'] });
    writeFileSync(built, '');
  }
  return { name, folder };
}

module.exports = { buildCommit };
