const assert = require('node:assert/strict');
const { mkdirSync, rmSync, writeFileSync } = require('node:fs');
const { SourceMap } = require('node:module');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { PriorityQueue, lt, toSorted } = require('ordkit');
const { defineOperator, operate } = require('ordkit/operators');
const { examplesIn } = require('../support/examples');
const { root, runInProcess } = require('../support/process');
const { BABELS, ENABLED, compile, run, runCompiled } = require('./support');

/** An object with these operators as methods. */
const having = (methods) =>
  Object.fromEntries(Object.entries(methods).map(([name, method]) => [Symbol.for(name), method]));

class Rank {
  constructor(value) {
    this.value = value;
  }
  [Symbol.for('compare')](other) {
    return this.value - other.value;
  }
}

describe('overloaded operators', () => {
  for (const operator of '+ - * / % ** & | ^ << >> >>>'.split(' ')) {
    it(`${operator} and ${operator}= call the method`, () => {
      const a = having({ [operator]: (other) => `got ${other}` });
      assert.deepEqual(
        runCompiled(`const box = [a]; box[0] ${operator}= 3; return [a ${operator} 2, box[0]];`, { a }),
        ['got 2', 'got 3'],
      );
    });
  }

  it('unary operators, in and delete call theirs', () => {
    const deleted = [];
    const a = having({
      plus: () => 'p',
      minus: () => 'm',
      '~': () => null,
      in: (key) => key === 3,
      delete: (key) => deleted.push(key) < 3,
    });
    assert.deepEqual(
      runCompiled('return [+a, -a, ~a, 3 in a, 4 in a, delete a.x, delete a?.[1], delete a.y];', { a }),
      ['p', 'm', null, true, false, true, true, false],
    );
    assert.deepEqual(deleted, ['x', 1, 'y']);
  });

  it('++ and -- come from + and - with 1', () => {
    const counter = (n) => ({ n, ...having({ '+': (step) => counter(n + step), '-': (step) => counter(n - step) }) });
    assert.deepEqual(runCompiled('return [(c++).n, (++c).n, (c--).n, c.n];', { c: counter(0) }), [0, 2, 2, 1]);
  });

  it('[] and []= take array indexes, wherever they stand', () => {
    const cells = [
      1,
      2,
      function () {
        return this;
      },
    ];
    const a = {
      name: 'own',
      '-1': 'own',
      ...having({ '[]': (i) => cells[i], '[]=': (i, value) => void (cells[i] = value) }),
    };
    const body = `a[0]++; a['1'] *= 5; [a[3], ...a[4]] = 'xyz'; a[5] ??= 6; for (a[6] of [7]); const key = 'name'; a[key] += '!';
      return [a[0], a?.[1], a[2]() === a, ({ a })?.a[2]?.() === a, a[key], a[-1], a[0.5]];`;
    assert.deepEqual(runCompiled(body, { a }), [2, 10, true, true, 'own!', 'own', undefined]);
    assert.deepEqual(
      [cells.slice(3), Object.keys(a)],
      [
        ['x', ['y', 'z'], 6, 7],
        ['name', '-1'],
      ],
    );
  });

  const ALL_RELATIONS = 'return [a < b, a > b, a <= b, a >= b, a == b, a != b];';

  it('compare gives every comparison, and < alone gives the other three', () => {
    const ordered = (n) => ({ n, ...having({ '<': (other) => n < other.n }) });
    for (const [a, b] of [
      [1, 2],
      [2, 2],
      [3, 2],
    ]) {
      const expected = run(ALL_RELATIONS, { a, b });
      assert.deepEqual(runCompiled(ALL_RELATIONS, { a: new Rank(a), b: new Rank(b) }), expected);
      assert.deepEqual(runCompiled(ALL_RELATIONS, { a: ordered(a), b: ordered(b) }).slice(0, 4), expected.slice(0, 4));
    }
    assert.equal(runCompiled('return a == undefined;', { a: new Rank(1) }), false);
  });

  it('relations are strict', () => {
    assert.equal(runCompiled('return [1, 10] > [1, 9];'), true);
    assert.throws(() => runCompiled("return 1 < '2';"), {
      name: 'TypeError',
      message: /'<' cannot order a number and a string/,
    });
    assert.throws(() => runCompiled('return null >= 0;'), /'>=' cannot order null and a number/);
  });

  it('a comparison must return a boolean', () => {
    assert.throws(() => operate(having({ '<': () => 1 }), '<', 'x'), {
      name: 'TypeError',
      message: /'<' for an object and a string must be a boolean; got 1/,
    });
    assert.throws(() => operate(having({ compare: () => true }), '==', 1), /'compare' .* must be a number/);
  });

  it('the most specific pair wins, after a method, and undefined passes on', () => {
    class Shape {}
    class Circle extends Shape {}
    defineOperator('*', Shape, Number, () => 'shape');
    defineOperator('*', Circle, Number, (circle, n) => (n > 0 ? 'circle' : undefined));
    defineOperator('*', Number, Shape, () => 'right');
    const own = Object.assign(new Circle(), having({ '*': (n) => (n === 1 ? 'method' : undefined) }));
    assert.deepEqual(runCompiled('return [own * 1, own * 2, own * 0, 5 * own, own * "2"];', { own }), [
      'method',
      'circle',
      'shape',
      'right',
      NaN,
    ]);
  });

  it('defineOperator names the operator and the types in what it refuses', () => {
    class A {}
    class B extends A {}
    defineOperator('+', A, B, () => 1);
    defineOperator('+', B, A, () => 2);
    assert.throws(
      () => operate(new B(), '+', new B()),
      /'\+' is ambiguous: it is defined for A and B, and for B and A/,
    );
    defineOperator('+', B, B, () => 3);
    assert.equal(operate(new B(), '+', new B()), 3);
    assert.throws(() => defineOperator('+', A, B, () => 4), /'\+' for A and B is defined already/);
    assert.throws(() => defineOperator('===', A, B, () => 4), /unknown operator '===' for A and B; expected '\+'/);
    assert.throws(() => defineOperator('-', Number, Number, () => 4), /'-' for Number and Number cannot be defined/);
    assert.throws(() => defineOperator('-', 'A', B, () => 4), /left type of operator '-' must be a class/);
  });
});

describe('a class with a compare method', () => {
  it('is a kind of key', () => {
    for (const size of [5, 500]) {
      const ranks = Array.from({ length: size }, (_, i) => new Rank(size - i));
      assert.deepEqual(toSorted([null, ...ranks]), [...ranks.toReversed(), null]);
      assert.deepEqual([...PriorityQueue.from(ranks, { by: (rank) => [1, rank] })], ranks.toReversed());
      const Other = class Other {
        [Symbol.for('compare')] = () => 0;
      };
      assert.throws(() => toSorted([...ranks, new Other()]), /a Rank at index 0 and an Other at index/);
    }
    assert.equal(lt([new Rank(1)], [new Rank(2)]), true);
  });
});

describe('the plugin', () => {
  const a = having({ '+': () => 'overloaded' });

  it('follows the nearest directive, and leaves other code as it is', () => {
    const source = `const all = [a + 1];
      { ${ENABLED} all.push(a + 1); { 'operator-overloading disabled'; all.push(a + 1); } }
      (function () { ${ENABLED} all.push((() => a + 1)()); })();
      done(all);`;
    run(compile(source).code, {
      a,
      done: (all) =>
        assert.deepEqual(
          all.map((sum) => sum === 'overloaded'),
          [false, true, false, true],
        ),
    });
    assert.equal(compile('a[0] += -b;').code, 'a[0] += -b;');
    assert.equal(compile(`${ENABLED}\n\n!(a === b) && typeof c;`).code, `${ENABLED}\n\n!(a === b) && typeof c;`);
  });

  it('takes `enabled`, and no other option', () => {
    assert.match(compile('a + b', { options: { enabled: true } }).code, /ordkit\/operators/);
    assert.throws(() => compile('', { options: { enable: true } }), /unknown option 'enable'; expected 'enabled'/);
  });

  for (const [version, babel] of Object.entries(BABELS)) {
    it(`compiles a module (Babel ${version})`, async () => {
      const file = join(root, '.cache', `compiled-${version}.mjs`);
      mkdirSync(join(file, '..'), { recursive: true });
      writeFileSync(file, compile(`${ENABLED} export default [10] > await [9];`, { babel, sourceType: 'module' }).code);
      assert.equal((await import(pathToFileURL(file)).finally(() => rmSync(file))).default, true);
    });
  }

  it("works beside TypeScript's preset", () => {
    const body = `enum Bits { A = 1 << 1, B = A | 1 }
      type Minus = -1;
      const list = [a] as any[], box: { list?: any[] } = { list };
      (list[0] as any) += 1;
      list[1]! = Bits.B; list[1]!++;
      return [box?.list![0], <number>list[1], (a satisfies object) + 1];`;
    const settings = { filename: 'a.ts', presets: ['@babel/preset-typescript'] };
    assert.deepEqual(runCompiled(body, { a }, settings), ['overloaded', 4, 'overloaded']);
    assert.match(
      compile(`${ENABLED} import { b, T } from 'b'; let c: T = b + b;`, { ...settings, sourceType: 'module' }).code,
      /ordkit\/operators[^]*import \{ b \}/,
    );
  });

  it('reads no symbol from a proxy that answers for any name', () => {
    for (const traps of [{}, { has: () => true }]) {
      for (const target of [{ 1: 'one' }, Object.assign(() => {}, { 1: 'one' })]) {
        const asked = [];
        const mock = new Proxy(target, { ...traps, get: (_, key) => (asked.push(key), () => key) });
        const body = 'const i = 0; mock[i] = 5; delete mock[1]; return [mock[i](), (0, mock[i])(), mock == mock];';
        assert.deepEqual(runCompiled(body, { mock }), ['0', '0', true]);
        assert.deepEqual([asked, { ...target }], [['0', '0'], { 0: 5 }]);
      }
    }
  });

  it('maps its calls back to the operator', () => {
    const { code, map } = compile(`${ENABLED}\n\nf(\n\n  a * b);`, { sourceMaps: true });
    const before = code.slice(0, code.indexOf('_ordkit.binary')).split('\n');
    assert.equal(new SourceMap(map).findEntry(before.length - 1, before.at(-1).length).originalLine, 4);
  });

  it('is not loaded, nor is its runtime, by a program that only sorts', () => {
    const loaded = runInProcess(() => (require('ordkit').sort(new Int8Array(9)), Object.keys(require.cache)));
    assert.deepEqual(
      loaded.filter((file) => /babel|operators/.test(file)),
      [],
    );
  });

  it('runs the examples in its manual', () => {
    const examples = examplesIn('docs/operators.md').filter((text) => text.startsWith("'operator-overloading"));
    assert.equal(examples.length, 3);
    for (const example of examples) {
      assert.match(example, /assert\./);
      run(compile(example).code, { assert });
    }
  });
});
