const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const typescript = require('typescript');

require.extensions['.ts'] = (module, file) => {
  const compilerOptions = { module: 'commonjs', target: 'es2022' };
  module._compile(typescript.transpileModule(readFileSync(file, 'utf8'), { compilerOptions }).outputText, file);
};

/** Loads a module of lib/ that no entry point exports. */
exports.requireSource = (path) => require(join(__dirname, '..', '..', 'lib', path));
