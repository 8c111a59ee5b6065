// Where nothing is overloaded, compiled code must do just what the original does.
const assert = require('node:assert/strict');
const { inspect } = require('node:util');
const fc = require('fast-check');
const { BABELS, run, runCompiled } = require('./support');

const ARITHMETIC = '+ - * / % & | ^ << >> >>>'.split(' ');
const leaf = fc.constantFrom(
  ...`0 1 2 -0 1.5 NaN 2n '1' 'a' true null undefined x y n fixed o list watched loud this this.#p arguments[0] (class{})[name]`.split(
    ' ',
  ),
);
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part))).map((all) => all.join(''));
const among = (text) => fc.constantFrom(...text.split(' '));

const { expression } = fc.letrec((tie) => {
  const inner = joined('(', tie('expression'), ')');
  const owner = fc.oneof(among('o list watched frozen text nothing'), inner);
  const key = fc.oneof(among("0 1 'f' loud n++"), inner);
  const member = fc.oneof(joined(owner, '[', key, ']'), joined(owner, '.a'), among('super.s super[0] super[n++]'));
  const target = fc.oneof(member, among('x y n fixed this.#p undeclared'));
  const chain = joined(
    owner,
    fc
      .array(fc.oneof(among('?.a .a ?.f .f ?.() ()'), joined(among('?.[ ['), key, ']')), { minLength: 1, maxLength: 4 })
      .map((links) => links.join('')),
  );
  const asKind = (kind) => joined(`${kind}(`, inner, ')', among('< > <= >='), `${kind}(`, inner, ')');
  return {
    expression: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(leaf, joined('note(', leaf, ')')),
      joined(inner, ' ', fc.constantFrom(...ARITHMETIC, '==', '!=', '===', 'in', '&&', '??', ','), ' ', inner),
      joined(inner, '**', leaf),
      fc.oneof(asKind('Number'), asKind('String')),
      joined(among('+ - ~ !'), inner),
      joined(target, fc.constantFrom('', ...ARITHMETIC, '||', '??'), '=', inner),
      fc.oneof(joined(among('++ --'), target), joined(target, among('++ --'))),
      fc.oneof(member, joined(member, '(', inner, ')'), joined(member, '`t`'), joined('delete ', member)),
      fc.oneof(chain, joined('delete ', chain), joined('(', chain, ')()'), joined('(', chain, ').a')),
      fc.oneof(joined('[', target, '=', inner, ', ...', target, '] = [note()]'), joined('({ a: ', target, ' } = o)')),
      fc.oneof(joined('await ', inner), joined('yield ', inner)),
      fc.constantFrom('((a = x++ + y) => a * 2)()', 'new (class { v = n++ - x })().v'),
    ),
  };
});

/** Classes are always strict, so sloppy code gets an object's method, and a plain property for the private one. */
function program(code, strict) {
  const method = `async *run() { return ${strict ? code : code.replaceAll('#p', 'p')}; }`;
  return `
    let x = 3, y = '5', n = 0;
    const fixed = 1, nothing = null, text = 'abc', name = 'name', frozen = Object.freeze([1]);
    const note = (value) => (log.push(typeof value), value);
    function f() { log.push(['this', this === o, this === list, this === watched]); return o; }
    f.toString = () => 'f';
    const o = { 0: f, a: 4, f }, list = [7, f];
    const watched = { get 0() { return note(8); }, set 0(value) { note(value); }, get a() { return note(list); }, f };
    const loud = { valueOf: () => note(1), toString: () => note('0') };
    const base = { s: 1, 0: 2 };
    ${strict ? `class C { #p = 1; ${method} } Object.setPrototypeOf(C.prototype, base); const self = new C();` : `const self = { __proto__: base, p: 1, ${method} };`}
    return [self.run(9), () => [x, y, n, o, list, Object.entries(self)]];`;
}

async function outcome(execute, source) {
  const log = [];
  const [generator, state] = execute(source, { log });
  try {
    for (let step = { done: false }; !step.done; log.push(step.value)) step = await generator.next(6);
  } catch (error) {
    log.push(error.name);
  }
  const leaked = globalThis.undeclared;
  delete globalThis.undeclared;
  return inspect([log, state(), leaked], { depth: 4 });
}

for (const [version, babel] of Object.entries(BABELS)) {
  describe(`compiled code (Babel ${version})`, () => {
    it('gives the same values, errors and order of side effects as the original', async () => {
      await fc.assert(
        fc.asyncProperty(expression, fc.boolean(), async (code, strict) => {
          const source = program(code, strict);
          const expected = await outcome(run, source).catch((error) => fc.pre(!(error instanceof SyntaxError)));
          assert.equal(await outcome((body, scope) => runCompiled(body, scope, { babel }), source), expected);
        }),
        { numRuns: 3 * fc.readConfigureGlobal().numRuns },
      );
    });

    it('keeps temporaries apart under recursion, in defaults and in fields', () => {
      const body = `
        const sum = (n, total = n > 0 ? n + sum(n - 1) : 0) => total;
        let depth = 0;
        class Tree { size = ++depth < 4 ? depth * 10 + new Tree().size : 0; static { this.twice = depth + 2; } }
        const _ordkit0 = 5;
        return [sum(4), new Tree().size, Tree.twice, _ordkit0 + depth];`;
      assert.deepEqual(runCompiled(body, {}, { babel }), [10, 60, 2, 9]);
    });
  });
}
