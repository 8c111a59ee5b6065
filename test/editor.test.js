// What a TypeScript user meets in an editor: the manual's examples, pasted in, and each export's hover.
const assert = require('node:assert/strict');
const manifest = require('ordkit/package.json');
const ts = require('typescript');
const { blocksIn, PAGES } = require('./support/examples');
const { root } = require('./support/process');
const { itInFull } = require('./support/scale');

const OPTIONS = {
  strict: true,
  skipLibCheck: true,
  module: ts.ModuleKind.Node16,
  target: ts.ScriptTarget.ES2023,
  types: ['node'],
};

/** Compiles texts as ES modules that lie in the package, so that they can import it by name. */
function compile(sources) {
  const pathOf = (name) => `${root.replaceAll('\\', '/')}/${name}.mts`;
  const texts = new Map(Object.entries(sources).map(([name, text]) => [pathOf(name), text]));
  const host = ts.createCompilerHost(OPTIONS);
  host.readFile = (file) => texts.get(file) ?? ts.sys.readFile(file);
  const program = ts.createProgram([...texts.keys()], OPTIONS, host);
  assert.equal(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host), '');
  return program;
}

describe('in TypeScript', () => {
  it("the manual's examples compile", () => {
    // A fragment has no import, and TypeScript has no overloaded operators.
    const isProgram = (text) => /require\(|^import /m.test(text) && !text.startsWith("'operator-overloading");
    const examples = PAGES.flatMap((page) =>
      [...blocksIn(page, 'js'), ...blocksIn(page, 'ts')]
        .filter(isProgram)
        .map((text, i) => [
          `${page}-${i + 1}`,
          text.replace(/^const (\{.+\}) = require\((.+)\)/gm, 'import $1 from $2'),
        ]),
    );
    assert.ok(examples.length >= 20, `${examples.length} examples`);
    compile(Object.fromEntries(examples));
  });

  itInFull("every export's hover has a sentence and an example", () => {
    const entries = Object.keys(manifest.exports).filter((entry) => !/json|babel/.test(entry));
    const program = compile({ all: entries.map((entry) => `import 'ordkit${entry.slice(1)}';`).join('\n') });
    const checker = program.getTypeChecker();
    const exported = program
      .getSourceFile(program.getRootFileNames()[0])
      .statements.flatMap(({ moduleSpecifier }) =>
        checker.getExportsOfModule(checker.getSymbolAtLocation(moduleSpecifier)),
      );
    const isExplained = (symbol) =>
      symbol.getDocumentationComment(checker).length > 0 &&
      symbol.getJsDocTags(checker).some(({ name }) => name === 'example');
    const bare = exported.filter(
      (symbol) =>
        !isExplained(symbol) && !(symbol.flags & ts.SymbolFlags.Alias && isExplained(checker.getAliasedSymbol(symbol))),
    );
    assert.ok(exported.length >= 60, `${exported.length} exports`);
    assert.deepEqual(
      bare.map(({ name }) => name),
      [],
    );
  });
});
