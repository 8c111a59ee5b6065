const { createRequire } = require('node:module');

const ENABLED = "'operator-overloading enabled';";
/** Babel 8 needs a Node that can require an ES module. */
const BABELS = { 7: require('@babel/core'), ...(process.features.require_module && { 8: require('babel8') }) };

function compile(source, { babel = BABELS[7], options, ...rest } = {}) {
  const plugins = [[require.resolve('ordkit/babel'), options]];
  return babel.transformSync(source, { configFile: false, babelrc: false, sourceType: 'script', plugins, ...rest });
}

/** Runs code as a function's body, with these variables in scope. */
const run = (code, scope = {}) =>
  new Function('require', ...Object.keys(scope), code)(createRequire(__filename), ...Object.values(scope));

/** Compiles a function's body under the directive, and runs it. */
const runCompiled = (body, scope, settings) =>
  run(compile(`${ENABLED} ${body}`, { parserOpts: { allowReturnOutsideFunction: true }, ...settings }).code, scope);

module.exports = { BABELS, ENABLED, compile, run, runCompiled };
