// Compiles lib/ to dist/. The modules are joined into a few files, which load several times faster than sixty.
// Entry points share their common code through chunks, so a process holds one instance of it.
const { execFileSync } = require('node:child_process');
const { chmodSync, copyFileSync, rmSync } = require('node:fs');
const { isAbsolute, join } = require('node:path');
const { nodeResolve } = require('@rollup/plugin-node-resolve');
const { rollup } = require('rollup');

const root = join(__dirname, '..');
const modules = join(root, '.cache', 'modules');
const dist = join(root, 'dist');

const LIBRARY = {
  index: 'index.js',
  lodash: 'compat/lodash/index.js',
  polyfill: 'compat/polyfill.js',
  register: 'compat/register.js',
  keys: 'codec/index.js',
  files: 'files/index.js',
  operators: 'operators/index.js',
  babel: 'operators/babel/index.js',
  // comparators/recognise.ts requires this at the first comparator.
  recipe: 'comparators/recipe.js',
  // kernel/choice.ts requires these at the first sort. For browsers, package.json swaps load-addon for no-addon.
  fallback: 'kernel/js/index.js',
  'load-addon': 'kernel/load-addon.js',
  'no-addon': 'kernel/no-addon.js',
};

/** The chunk for a module that the main entry point needs, which should load as few files as it can. */
function mainChunk(id, { getModuleInfo }) {
  const main = join(modules, LIBRARY.index);
  const leadsToMain = (other) =>
    getModuleInfo(other).importers.some((parent) => parent === main || leadsToMain(parent));
  return leadsToMain(id) ? 'core' : undefined;
}

async function bundle(entries, output) {
  const result = await rollup({
    input: Object.fromEntries(Object.entries(entries).map(([name, file]) => [name, join(modules, file)])),
    external: (id) => !id.startsWith('.') && !isAbsolute(id),
    plugins: [nodeResolve()],
    preserveEntrySignatures: 'cli' in entries ? false : 'exports-only',
    onwarn(warning) {
      throw new Error(warning.message);
    },
  });
  const style = { hoistTransitiveImports: false, dynamicImportInCjs: false, generatedCode: { constBindings: true } };
  await result.write({ dir: dist, format: 'cjs', ...style, ...output });
}

function tsc(...flags) {
  const args = [require.resolve('typescript/lib/tsc.js'), '--project', root, ...flags];
  execFileSync(process.execPath, args, { stdio: 'inherit' });
}

async function build() {
  for (const folder of [modules, dist]) rmSync(folder, { recursive: true, force: true });
  tsc('--emitDeclarationOnly');
  // Users read the comments in the declarations. In the code they would only slow its loading.
  tsc('--noCheck', '--removeComments', '--declaration', 'false', '--declarationDir', 'null');
  await bundle(LIBRARY, { chunkFileNames: 'shared-[name].js', manualChunks: mainChunk });
  // The command shares its process with nothing, so it gets just the code that it needs.
  const banner = ({ isEntry }) => (isEntry ? '#!/usr/bin/env node' : '');
  await bundle({ cli: 'cli/main.js' }, { chunkFileNames: 'cli-[name].js', banner });
  chmodSync(join(dist, 'cli.js'), 0o755);
  copyFileSync(join(root, 'lib/operators/babel/plugin.d.cts'), join(dist, 'types', 'babel.d.cts'));
}

build().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
