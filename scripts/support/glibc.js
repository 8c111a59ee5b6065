const { execFileSync } = require('node:child_process');

/** What Node 20 itself asks of a system: RHEL 8 and Debian 10 have these. */
const NEWEST_VERSIONS = { GLIBC: '2.28', GLIBCXX: '3.4.25', CXXABI: '1.3.11', GCC: '7.0.0' };

/** The symbols that would keep a binary from loading on the oldest supported system. */
function symbolsTooNew(binary) {
  const table = execFileSync('readelf', ['--dyn-syms', '--wide', binary], { encoding: 'utf8' });
  return [...table.matchAll(/ UND (\S+@([A-Z]+)_([\d.]+))/g)]
    .filter(([, , library, version]) => version.localeCompare(NEWEST_VERSIONS[library], 'en', { numeric: true }) > 0)
    .map(([, symbol]) => symbol);
}

module.exports = { symbolsTooNew };
