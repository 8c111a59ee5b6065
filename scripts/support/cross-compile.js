// Builds the target of binding.gyp for another platform, which node-gyp cannot do for another operating system.
const { execFileSync } = require('node:child_process');
const { writeFileSync } = require('node:fs');
const { availableParallelism } = require('node:os');
const { join, relative } = require('node:path');
const nodeApi = require('node-api-headers');
const { buildFolder, root } = require('./compile');

/** A gyp file is a Python literal. */
function readTarget() {
  const program = 'import ast, json; print(json.dumps(ast.literal_eval(open("binding.gyp").read())))';
  return JSON.parse(execFileSync('python3', ['-c', program], { cwd: root, encoding: 'utf8' })).targets[0];
}

const shellWords = (words) => words.map((word) => `'${word}'`).join(' ');

/** Gives the path of the binary. `compiler` is a command, and `compile` and `link` are flags for it. */
function crossCompile(name, { compiler, compile = [], link, extraSources = [] }) {
  const target = readTarget();
  const sources = [...target.sources, ...extraSources.map((source) => relative(root, source))];
  const objects = sources.map((source) => `${source.replaceAll('/', '-')}.o`);
  const flags = [
    ...[...target.include_dirs.map((path) => join(root, path)), nodeApi.include_dir, '.'].map((path) => `-I${path}`),
    ...[...target.defines, 'BUILDING_NODE_EXTENSION'].map((define) => `-D${define}`),
    ...target.cflags_cc,
    '-fPIC',
    ...compile,
  ];
  const compileCommand = `${shellWords([...compiler, ...flags])} ${process.env.CXXFLAGS ?? ''}`;
  const makefile = [
    `ordkit.node: ${objects.join(' ')}\n\t${shellWords(compiler)} -shared -s -o $@ $^ ${shellWords(link)}`,
    // By a relative path, as make cannot take one with a space in it.
    ...sources.map((source, i) => `${objects[i]}: ../../../${source}\n\t${compileCommand} -MMD -MP -c -o $@ $<`),
    '-include *.d\n',
  ].join('\n');
  const folder = buildFolder(name, JSON.stringify([compileCommand, link]));
  writeFileSync(join(folder, 'Makefile'), makefile);
  listFunctions(folder, /NAPI_VERSION=(\d+)/.exec(target.defines)[1]);
  // Standard output belongs to npm, which prints a tarball's name there.
  execFileSync('make', ['--silent', `--jobs=${availableParallelism()}`], { cwd: folder, stdio: ['ignore', 2, 2] });
  return join(folder, 'ordkit.node');
}

/** For windows-imports.cc. */
function listFunctions(folder, version) {
  const names = Object.values(nodeApi.symbols[`v${version}`]).flat();
  writeFileSync(join(folder, 'node-api-functions.h'), names.map((name) => `ORDKIT_IMPORT(${name})\n`).join(''));
}

module.exports = { crossCompile };
