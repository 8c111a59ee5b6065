// Compiles lib/ to dist/. The modules are joined into a few files, which load several times faster than sixty.
// Entry points share their common code through chunks, so a process holds one instance of it.
const { execFileSync } = require('node:child_process');
const { chmodSync, rmSync } = require('node:fs');
const { isAbsolute, join } = require('node:path');
const { nodeResolve } = require('@rollup/plugin-node-resolve');
const { rollup } = require('rollup');

const root = join(__dirname, '..');
const modules = join(root, '.cache', 'modules');
const dist = join(root, 'dist');

const ENTRIES = {
  index: 'index.js',
  lodash: 'compat/lodash/index.js',
  polyfill: 'compat/polyfill.js',
  files: 'files/index.js',
  cli: 'cli/main.js',
  // A file of its own, for the "browser" field of package.json to replace.
  'load-addon': 'kernel/load-addon.js',
};

async function build() {
  for (const folder of [modules, dist]) rmSync(folder, { recursive: true, force: true });
  execFileSync(process.execPath, [require.resolve('typescript/lib/tsc.js'), '--project', root], { stdio: 'inherit' });
  const bundle = await rollup({
    input: Object.fromEntries(Object.entries(ENTRIES).map(([name, file]) => [name, join(modules, file)])),
    external: (id) => !id.startsWith('.') && !isAbsolute(id),
    plugins: [nodeResolve()],
    onwarn(warning) {
      throw new Error(warning.message);
    },
  });
  await bundle.write({
    dir: dist,
    format: 'cjs',
    banner: ({ name }) => (name === 'cli' ? '#!/usr/bin/env node' : ''),
    chunkFileNames: 'shared-[name].js',
    hoistTransitiveImports: false,
    dynamicImportInCjs: false,
    generatedCode: { constBindings: true },
  });
  chmodSync(join(dist, 'cli.js'), 0o755);
}

build().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
