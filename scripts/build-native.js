// Builds the addon for this machine. With --optional a failure is a warning: the package then runs on its fallback.
const { platformName } = require('../dist/load-addon');
const { buildForHost } = require('./support/compile');

try {
  console.error(`Building the native addon for ${platformName()}.`);
  buildForHost(platformName());
} catch (error) {
  const cause = error.status ? 'It needs Python, make and a C++17 compiler.' : error.message;
  console.error(`ordkit: the native addon was not built, so the slower fallback will run. ${cause}`);
  if (!process.argv.includes('--optional')) process.exitCode = 1;
}
