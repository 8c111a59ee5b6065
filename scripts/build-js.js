// Compiles lib/ to dist/, twice. For Node, the modules are joined into a few CommonJS files, which load several times
// faster than a hundred. Entry points share their common code through chunks, so a process holds one instance of it,
// whether it requires or imports. For bundlers, dist/esm has a file for each module, so that they take only what is used.
const { execFileSync } = require('node:child_process');
const { chmodSync, cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } = require('node:fs');
const { basename, isAbsolute, join, relative } = require('node:path');
const { nodeResolve } = require('@rollup/plugin-node-resolve');
const { rollup } = require('rollup');
const { minify } = require('terser');
const { BUILD_INPUTS } = require('./support/compile');
const { shortenPrivateNames } = require('./support/private-names');
const { buildWasm } = require('./support/wasm');

const root = join(__dirname, '..');
const modules = join(root, '.cache', 'modules');
const dist = join(root, 'dist');

const ENTRY_POINTS = {
  index: 'index.js',
  lodash: 'compat/lodash/index.js',
  polyfill: 'compat/polyfill.js',
  register: 'compat/register.js',
  keys: 'keys/index.js',
  pages: 'pages/index.js',
  arrow: 'arrow/index.js',
  files: 'files/index.js',
  operators: 'operators/index.js',
  wasm: 'wasm/index.js',
};

/** What lib/ requires late, by these names. */
const LATE = {
  compile: 'order/compile.js',
  comparators: 'comparators/index.js',
  fallback: 'kernel/js/index.js',
  list: 'collections/list-parts.js',
  merge: 'collections/k-way-merge.js',
  queue: 'collections/queue-parts.js',
};
/** What ORDKIT_BACKEND=wasm loads. Workers take the first alone. */
const WASM_PARTS = { 'wasm-kernel': 'kernel/wasm/index.js', 'wasm-embedded': 'kernel/wasm/embedded.js' };
/** For browsers, package.json swaps the first for the second. */
const ADDON_LOADERS = { 'load-addon': 'kernel/native/load-addon.js', 'no-addon': 'kernel/native/no-addon.js' };

const COMMAND = 'cli/main.js';

/** Whether the entry point imports the module as it loads. */
function loads(entry, id, graph) {
  const { importers } = graph.getModuleInfo(id);
  return importers.some((parent) => parent === join(modules, entry) || loads(entry, parent, graph));
}

/** The chunk for a module that the main entry point needs, which should load as few files as it can. */
function mainChunk(id, graph) {
  return loads(ENTRY_POINTS.index, id, graph) ? 'core' : undefined;
}

/** Each file takes the command a while to find and open, so the small modules that its formats share are joined. */
function commandChunk(id, graph) {
  if (id === join(modules, COMMAND) || loads(COMMAND, id, graph)) return 'cli';
  if (/\b(encoding.(decimal|version)|decimal-key|column-spec|slices)\.js$/.test(id)) return 'keys';
  return /\bfiles.(times.[\w-]+|common.(cell|colours))\.js$/.test(id) ? 'cells' : undefined;
}

/** Steps that shorten statements. None inlines or merges functions, which would change what V8 learns of each. */
const SHORTENINGS =
  'booleans collapse_vars comparisons conditionals evaluate if_return join_vars loops reduce_vars unused';

/** Node reads less, and so starts sooner. Functions keep their names and statements their lines, for stack traces. */
const compact = {
  name: 'compact',
  async renderChunk(code, { name }) {
    const steps = Object.fromEntries(SHORTENINGS.split(' ').map((step) => [step, true]));
    // It is slow, so only what every process loads gets it.
    const compress = ['core', 'cli', 'structured'].includes(name) && { defaults: false, ...steps };
    const format = { semicolons: false, ascii_only: true };
    return (await minify(code, { compress, toplevel: true, keep_classnames: true, keep_fnames: true, format })).code;
  },
};

/** What a sort in a browser needs. No instance of their classes reaches a user. */
const SORTING_FOLDERS = /^(base|columns|comparators|encoding|kernel.js|order|sort)\b/;

/** A bundle holds no addon and generates no code, and an ES module cannot require late. */
const forBundlers = {
  name: 'for-bundlers',
  // Only entry points have side effects, and esbuild warns of each bare import that it may drop.
  renderChunk: (code) => code.replace(/^import '\..*\n/gm, ''),
  resolveId(id) {
    if (id.endsWith('/hot-code')) return join(modules, 'order/no-hot-code.js');
    return id === './native' ? join(modules, ADDON_LOADERS['no-addon']) : null;
  },
  transform(code, id) {
    const imports = [];
    const source = relative(modules, id).replace(/js$/, 'ts');
    const short = SORTING_FOLDERS.test(source)
      ? shortenPrivateNames(code, readFileSync(join(root, 'lib', source), 'utf8'))
      : code;
    const body = short.replace(/\brequire\('\.\/(\w+)\.js'\)/g, (_, name) => {
      imports.push(`import * as ${name}Module from ${JSON.stringify(join(modules, LATE[name]))};`);
      return `${name}Module`;
    });
    return [...imports, body].join('\n');
  },
  // Node gives all of an entry point's exports as its default one, so a bundle must too.
  footer: ({ isEntry, fileName }) => (isEntry ? `export * as default from './${basename(fileName)}';` : ''),
};

async function bundle(entries, plugins, output) {
  const result = await rollup({
    input: Object.fromEntries(Object.entries(entries).map(([name, file]) => [name, join(modules, file)])),
    external: (id) => !id.startsWith('.') && !isAbsolute(id),
    // The manifest's "sideEffects" speaks of dist/, not of these modules.
    plugins: [...plugins, nodeResolve({ ignoreSideEffectsForRoot: true })],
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

/** The package works without it, and prebuild.js keeps a release from going without. */
function optionalWasm() {
  return buildWasm().catch((error) => {
    // With Zig at hand, a failure is a fault in the sources.
    if (error.cmd) throw error;
    console.error(`ordkit: the WebAssembly module is left out, so ordkit/wasm will fall back: ${error.message}.`);
  });
}

/** Cloudflare Workers may not compile bytes, but can import a module. Each entry joins the build that lies beside it. */
function writeWorkerdEntries(wasm) {
  mkdirSync(join(dist, 'esm/wasm'), { recursive: true });
  const entry = (kernel, binary) =>
    `import { useWasm } from '${kernel}';\nimport compiled from '${binary}';\n\nuseWasm(() => compiled);\n`;
  if (wasm) writeFileSync(join(dist, 'ordkit.wasm'), wasm);
  writeFileSync(join(dist, 'workerd.mjs'), wasm ? entry('./wasm-kernel.js', './ordkit.wasm') : "import './wasm.js';\n");
  writeFileSync(
    join(dist, 'esm/wasm/workerd.mjs'),
    wasm ? entry('../kernel/wasm/index.mjs', '../../ordkit.wasm') : "import './index.mjs';\n",
  );
}

async function build() {
  const wasm = await optionalWasm();
  for (const folder of [modules, dist]) rmSync(folder, { recursive: true, force: true });
  tsc('--emitDeclarationOnly');
  // Users read the comments in the declarations. In the code they would only slow its loading.
  tsc('--noCheck', '--removeComments', '--declaration', 'false', '--declarationDir', 'null');
  writeFileSync(join(modules, 'kernel/wasm/binary.js'), `export const HEX = '${wasm?.toString('hex') ?? ''}';\n`);
  const library = { ...ENTRY_POINTS, ...LATE, ...WASM_PARTS, babel: 'operators/babel/index.js' };
  await bundle(library, [compact], {
    chunkFileNames: 'shared-[name].js',
    manualChunks: mainChunk,
    minifyInternalExports: true,
  });
  // Apart, so that the first sort reads one file and not two. Within `try`, a bundler forgives the lack of Node's modules.
  await bundle(ADDON_LOADERS, [compact], { intro: 'try {', outro: '} finally {}' });
  // The command shares its process with nothing, so it gets just the code that it needs.
  const banner = ({ isEntry }) => (isEntry ? '#!/usr/bin/env node' : '');
  await bundle({ cli: COMMAND }, [compact], {
    chunkFileNames: 'cli-[name].js',
    manualChunks: commandChunk,
    onlyExplicitManualChunks: true,
    banner,
  });
  chmodSync(join(dist, 'cli.js'), 0o755);
  await bundle(
    Object.fromEntries(Object.values(ENTRY_POINTS).map((file) => [file.slice(0, -'.js'.length), file])),
    [forBundlers],
    {
      dir: join(dist, 'esm'),
      format: 'es',
      preserveModules: true,
      preserveModulesRoot: modules,
      entryFileNames: '[name].mjs',
    },
  );
  writeWorkerdEntries(wasm);
  cpSync(join(root, 'lib/operators/babel/plugin.d.cts'), join(dist, 'types', 'babel.d.cts'));
  for (const [original, packed] of Object.entries(BUILD_INPUTS)) cpSync(join(root, original), join(root, packed));
}

build().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
