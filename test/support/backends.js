// One instance of the package for each back end that this machine can run.
const { createRequire } = require('node:module');
const { dirname } = require('node:path');

const dist = dirname(require.resolve('ordkit'));

/** Loads entry points afresh under these environment variables, and gives all their exports in one object. */
function loadWith(environment, entries = ['ordkit']) {
  const isOurs = (file) => file.startsWith(dist);
  const saved = Object.entries(require.cache).filter(([file]) => isOurs(file));
  const savedEnvironment = process.env;
  const forget = () => Object.keys(require.cache).forEach((file) => isOurs(file) && delete require.cache[file]);
  forget();
  process.env = { ...process.env, ...environment };
  try {
    const load = createRequire(__filename);
    const ordkit = { ...load('ordkit') };
    ordkit.backend();
    for (const entry of entries.filter((name) => name !== 'ordkit'))
      ordkit[entry.slice('ordkit/'.length)] = load(entry);
    return ordkit;
  } finally {
    process.env = savedEnvironment;
    forget();
    Object.assign(require.cache, Object.fromEntries(saved));
  }
}

const FALLBACK = { name: 'js', environment: { ORDKIT_BACKEND: 'js' } };
const NATIVE = ['scalar', 'neon', 'avx2', 'avx512']
  .map((name) => ({ name, environment: { ORDKIT_BACKEND: 'native', ORDKIT_ISA: name } }))
  .filter(({ name, environment }) => loadWith(environment).backend().isa === name);

function describeOn(backends, title, define, entries) {
  const only = process.env.ORDKIT_TEST_BACKENDS?.split(',');
  for (const backend of backends.filter(({ name }) => only?.includes(name) ?? true)) {
    describe(`${title} (${backend.name})`, () => define(loadWith(backend.environment, entries), backend));
  }
}

/** For what reaches the kernel's vector code. */
const describeEveryBackend = (...rest) => describeOn([...NATIVE, FALLBACK], ...rest);
/** For the layers above it: the best instruction set, and the fallback. */
const describeBothBackends = (...rest) => describeOn([NATIVE.at(-1), FALLBACK], ...rest);

module.exports = { NATIVE, describeBothBackends, describeEveryBackend, loadWith };
