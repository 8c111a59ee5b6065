// Cross-compiles the addon, and runs the tests under Wine with the real node.exe. Arguments go to mocha.
// On Debian it needs g++-mingw-w64-x86-64-posix, wine and wine64.
const { relative } = require('node:path');
const { root } = require('./support/compile');
const { buildPlatform } = require('./support/platforms');
const { runInWine, windowsNode } = require('./support/wine');

buildPlatform('win32-x64');
const mocha = relative(root, require.resolve('mocha/bin/mocha.js'));
const { status } = runInWine([windowsNode(), mocha, ...process.argv.slice(2)], { cwd: root, stdio: 'inherit' });
process.exitCode = status ?? 1;
